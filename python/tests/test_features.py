"""The example that turns texts into a relation."""

import re
import subprocess
import sys

import numpy as np
import pandas as pd
from support import DEMO, PackageTest

EXAMPLE = DEMO.parents[1] / "node_features.py"


class Features(PackageTest):
    def figures(self, topics):
        """The example's four, for 300 papers in three fields whose citations say little."""
        random = np.random.default_rng(1)
        papers = np.arange(300)
        citing = np.repeat(papers, 3)
        step = np.where(random.random(900) < 0.65, 3, 1)
        cited = (citing + step * random.integers(1, 100, 900)) % 300
        words = [random.integers(80, size=20) + 60 * topic for topic in topics]
        texts = ["" if at == 0 else " ".join(map(str, own)) for at, own in enumerate(words)]
        tables = {
            "edges": dict(source_type="paper", source=citing, target_type="paper", target=cited),
            "texts": dict(paper=papers, text=texts),
            "truth": dict(node=papers, community=papers % 3),
        }
        for name, columns in tables.items():
            pd.DataFrame(columns).to_csv(self.dir / name, index=False)
        paths = [self.dir / name for name in tables]
        command = [sys.executable, EXAMPLE, *paths[:2], "--truth", paths[2], "--communities", "3"]
        done = subprocess.run(command, capture_output=True, text=True)
        self.assertEqual((done.returncode, done.stderr), (0, ""))
        return [float(number) for number in re.findall(r"\d[\d.]*", done.stdout)]

    def test_texts_about_the_fields_help(self):
        inside, by_chance, before, after = self.figures(np.arange(300) % 3)
        self.assertGreater(inside, by_chance + 10)
        self.assertGreater(after, before + 0.1)

    def test_texts_about_something_else_harm_and_the_check_shows_it(self):
        inside, by_chance, before, after = self.figures(np.arange(300) // 3 % 3)
        self.assertLess(inside, by_chance + 3)
        self.assertLess(after, before - 0.1)
