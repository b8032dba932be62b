"""Polars, PyArrow, DuckDB and Parquet, each held to what the same DataFrame gives."""

import datetime
import decimal
import subprocess
import uuid

import duckdb
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pyarrow.parquet as pq
from support import DEMO, HALVES, PAIRS, TRIANGLES, PackageTest, edge_list, printed, snapshots

import dhnet

SOURCES, TARGETS = map(list, zip(*PAIRS))


def table(**columns):
    return pa.table({"source": SOURCES, "target": TARGETS} | columns)


def in_batches(given, rows):
    """It can be read only once, and its arrays have offsets."""
    batches = [given.slice(at, rows).to_batches()[0] for at in range(0, len(given), rows)]
    empty = pa.RecordBatch.from_pylist([], given.schema)
    return pa.RecordBatchReader.from_batches(given.schema, iter([empty, *batches, empty]))


def sales(count):
    random = np.random.default_rng(1)
    group = random.integers(0, 5, count)
    return pd.DataFrame({
        "customer": group + 5 * random.integers(0, 400, count),
        "product": [f"a longer name {own}" for own in group + 5 * random.integers(0, 90, count)],
        "shop": pd.Categorical([f"s{own}" for own in group + 5 * random.integers(0, 9, count)]),
        "day": pd.Timestamp("2020-01-01") + pd.to_timedelta(random.integers(0, 900, count), "D"),
        "amount": random.integers(1, 9, count) / 2,
    })


def wide(data):
    return dhnet.Table(data, "customer:customer", ["product:product", "shop:shop"], "day", "amount")


class Arrow(PackageTest):
    def assert_same(self, found, expected):
        pd.testing.assert_frame_equal(found.labels, expected.labels)
        self.assertEqual(found.modularity, expected.modularity)

    def test_each_library_gives_the_labels_of_pandas_over_several_batches(self):
        frame = sales(140_000)
        arrow = pa.Table.from_pandas(frame)
        expected = dhnet.detect(wide(frame))
        frame.to_csv(self.dir / "sales.csv", index=False)
        from_file = dhnet.detect(wide(self.dir / "sales.csv"))
        self.assertEqual(list(from_file.labels["community"]), list(expected.labels["community"]))
        self.assertEqual(from_file.modularity, expected.modularity)
        for data in (
            frame.astype({"product": object, "shop": object}),
            arrow, in_batches(arrow, 7001), pl.from_arrow(arrow), pl.from_arrow(arrow).lazy(),
            duckdb.from_arrow(arrow), arrow.to_pandas(types_mapper=pd.ArrowDtype),
        ):
            with self.subTest(type(data)):
                self.assert_same(dhnet.detect(wide(data)), expected)
        bad = arrow.set_column(4, "amount", pa.array([1.0] * 139_999 + [-1.0]))
        with self.refuses(r"table 1, row 139999, column 5 \('amount'\)"):
            dhnet.detect(wide(bad))

    def test_the_guesses_do_not_depend_on_the_batches(self):
        arrow = pa.Table.from_pandas(pd.read_csv(DEMO))

        class AnyLibrary:
            def __arrow_c_stream__(self, requested_schema=None):
                return in_batches(arrow, 1).__arrow_c_stream__(requested_schema)

        self.assert_same(dhnet.detect(AnyLibrary()), dhnet.detect(pd.read_csv(DEMO)))

    def test_each_kind_of_id(self):
        numbers = [f"{sign}int{bits}" for sign in ("", "u") for bits in (8, 16, 32, 64)]
        kinds = [(pa.type_for_alias(own), int) for own in [*numbers, "float32", "float64"]]
        kinds += [(pa.uint64(), lambda own: 2**63 + own), (pa.decimal128(30, 2), int)]
        for text in (pa.string(), pa.large_string(), pa.string_view()):
            kinds += [(text, "é{}".format), (text, "more than twelve bytes {}".format)]
        kinds += [(pa.dictionary(pa.int8(), pa.string()), "n{}".format)]
        for kind, spell in kinds:
            # The first row is cut off, so that all buffers have an offset.
            ends = [pa.array([None, *map(spell, own)], kind) for own in (SOURCES, TARGETS)]
            with self.subTest(kind=str(kind)):
                found = dhnet.detect(pa.table(ends, ["source", "target"]).slice(1))
                self.assertAlmostEqual(found.modularity, 5 / 14)
                self.assertEqual(list(map(str, found.labels["node"])),
                                 [str(spell(own)) for own in range(1, 7)])
        coded = table(source=pa.array(SOURCES).dictionary_encode())
        self.assertCountEqual(dhnet.detect(coded).groups, HALVES)
        keys = [pa.array([uuid.UUID(int=255 + end).bytes for end in own], pa.binary(16))
                for own in (SOURCES, TARGETS)]
        found = dhnet.detect(table(source=keys[0], target=keys[1]))
        self.assertEqual(found.labels["node"][0], uuid.UUID(int=256).hex)

    def test_each_batch_may_have_its_own_dictionary(self):
        def coded(ends):
            return pa.chunked_array(
                [pa.array(map(str, part)).dictionary_encode() for part in (ends[:3], ends[3:])]
            )

        found = dhnet.detect(table(source=coded(SOURCES), target=coded(TARGETS)))
        self.assertAlmostEqual(found.modularity, 5 / 14)

    def test_a_null_gives_no_edge_and_loses_no_digit(self):
        for first, kind in (0, pa.int32()), (2**60, pa.int64()):
            ends = [pa.array([first + end for end in own] + [last], kind)
                    for own, last in ((SOURCES, None), (TARGETS, first + 1))]
            with self.warns("row 7: there is a missing value in column 'source'"):
                found = dhnet.detect(pa.table(ends, ["source", "target"]))
            self.assertEqual(list(found.labels["node"]), [first + own for own in range(1, 7)])
        with self.warns("too long for floats"):
            dhnet.detect(table(source=[2.0**60] * 7))

    def test_weights(self):
        values = [decimal.Decimal(own) for own in "0.05 12 100.5 -7.25 1e12 1 -0.5".split()]
        expected = edge_list(dhnet.detect(TRIANGLES.assign(weight=list(map(float, values))),
                                          signed=True))
        for kind in (pa.decimal128(20, 3), pa.decimal256(50, 30)):
            found = dhnet.detect(table(weight=pa.array(values, kind)), signed=True)
            self.assertEqual(edge_list(found), expected)
        flags = table(weight=[False] + [True] * 6).slice(1)
        self.assertEqual([own[3] for own in edge_list(dhnet.detect(flags))], [1] * 6)

    def test_dates_zones_and_durations(self):
        def days(column, **options):
            return snapshots(table(time=column), snapshot="day", **options)

        for kind in (pa.date32(), pa.date64()):
            self.assertEqual(days(pa.array([datetime.date(1969, 7, 20)] * 7, kind)), ["1969-07-20"])
        moment = datetime.datetime(2020, 6, 30, 22, 30)
        for unit in ("s", "ms", "us", "ns"):
            for zone, written in (
                (None, None), ("UTC", "06-30"), ("+01:00", "06-30"), ("+02:00", "07-01"),
                ("Europe/Oslo", "07-01"),
            ):
                column = pa.array([moment] * 7, pa.timestamp(unit, zone))
                self.assertEqual(days(column), ["2020-06-30"])
                if zone:
                    self.assertEqual(days(column, time_zone="written"), ["2020-" + written])
                    self.assertEqual(days(column, time_zone="+02:00"), ["2020-07-01"])
        local = TRIANGLES.assign(time=pd.arrays.ArrowExtensionArray(column))
        self.assertEqual(snapshots(local, snapshot="day", time_zone="written"), ["2020-07-01"])
        self.assertEqual(snapshots(table(time=pa.array([90_000] * 7, pa.duration("ms")))), ["90"])
        ends = [pa.array([datetime.date(2020, 1, day)] * 7) for day in (1, 3)]
        self.assertEqual(len(snapshots(table(start=ends[0], end=ends[1]), snapshot="day")), 3)

    def test_a_list_is_several_ids(self):
        lists = {"source": [[1], [1, 2], [3], [4], [5], [6], None],
                 "target": [[2], [3, None], [4], [5, 6], [6], [], [1]]}
        frames = [pd.DataFrame(lists), pl.DataFrame(lists), duckdb.from_arrow(pa.table(lists))]
        for kind in (pa.list_, pa.large_list, pa.list_view):
            columns = [pa.array([[9], *own], kind(pa.int16())) for own in lists.values()]
            frames.append(pa.table(columns, list(lists)).slice(1))
        frames.append(pa.table(lists).to_pandas(types_mapper=pd.ArrowDtype))
        for data in frames:
            with self.subTest(type(data)), self.warns("no edge"):
                self.assert_same(dhnet.detect(data), dhnet.detect(TRIANGLES))
        tags = pa.array([["x, y", "z"]] * 3, pa.list_(pa.string(), 2))
        found = dhnet.detect(dhnet.Table(pa.table({"a": [1, 2, 3], "b": tags})[1:], "a:a", "b:b"))
        self.assertEqual(list(found.labels["node"]), [2, 3, "x, y", "z"])

    def test_nodes_names_attributes_and_labels_may_be_streams_of_one_connection(self):
        edges = duckdb.from_df(TRIANGLES)
        people = duckdb.sql("SELECT range AS id, 'n' || range AS name, [range // 4] AS tags "
                            "FROM range(1, 8)")
        start = duckdb.sql("SELECT range AS node, 5 + range // 4 AS community FROM range(1, 8)")
        found = dhnet.detect(edges, nodes=people, names=people, describe=people, fixed=start)
        self.assertEqual(list(found.labels["community"]), [5, 5, 5, 6, 6, 6, 6])
        self.assertEqual(found.labels["name"][6], "n7")
        self.assertIn("tags", set(found.description["column"]))
        self.assertEqual(dhnet.compare(found, pl.from_pandas(start.df())).nmi, 1)

    def test_what_cannot_be_read_is_named_unless_it_is_unused(self):
        odd = [{"a": 1}] * 7
        found = dhnet.detect(dhnet.Table(table(more=odd), "source", "target"))
        self.assertCountEqual(found.groups, HALVES)
        with self.refuses("column 'target': Arrow's type '[+]s' cannot be read"):
            dhnet.detect(table(target=odd))

        def batches():
            yield from table().to_batches()
            raise OSError("the disk is gone")

        with self.refuses("cannot read table 1: .*the disk is gone"):
            dhnet.detect(pa.RecordBatchReader.from_batches(table().schema, batches()))

    def test_parquet_in_a_file_in_parts_and_in_partitions(self):
        frame = sales(3000).sort_values("shop", ignore_index=True)
        arrow = pa.Table.from_pandas(frame.astype({"shop": str}))
        expected = dhnet.detect(wide(frame))
        whole, *parts = (self.dir / name for name in ("all", "a.pq", "b.pq"))
        for path, rows in zip([whole, *parts], (arrow, arrow[:1000], arrow[1000:])):
            pq.write_table(rows, path)
        for data in (whole, parts, self.dir / "*.pq"):
            self.assert_same(dhnet.detect(wide(data)), expected)
        pq.write_to_dataset(arrow, self.dir / "by", ["shop"])
        self.assertEqual(edge_list(dhnet.detect(wide(self.dir / "by"))), edge_list(expected))
        with self.refuses("will not overwrite"):
            dhnet.detect(wide(parts)).write_labels(parts[1])
        with self.assertRaises(subprocess.CalledProcessError) as refusal:
            printed("detect", whole)
        self.assertIn("is a Parquet file", refusal.exception.stderr)
