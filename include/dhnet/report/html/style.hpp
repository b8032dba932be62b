#pragma once

// The report's style.

namespace dhnet::detail::report {

inline constexpr const char* style = R"css(
*{box-sizing:border-box}
body{margin:0;background:#f5f6f8;color:#1d2733;font:15px/1.45 system-ui,"Segoe UI",Helvetica,Arial,sans-serif;overflow-wrap:anywhere}
main{max-width:1180px;margin:0 auto;padding:24px 16px 48px}
h1{font-size:26px;line-height:1.2;margin:0 0 4px}
h2{font-size:19px;margin:32px 0 4px}
h3{font-size:15px;margin:0}
p{margin:4px 0 10px}
a{color:#00609a}
.muted,th,dt{color:#566372}
.panel{background:#fff;border:1px solid #dde2e8;border-radius:8px;padding:14px;min-width:0;break-inside:avoid}
.panel:target{outline:3px solid #e69f00}
.figures{display:grid;grid-template-columns:repeat(auto-fit,minmax(140px,1fr));gap:10px;margin:16px 0}
.figures .panel{padding:10px 12px;font-size:13px}
.figures b{display:block;font-size:20px;color:#1d2733;white-space:nowrap}
.grid{display:grid;grid-template-columns:repeat(auto-fill,minmax(min(320px,100%),1fr));gap:12px}
.card{display:flex;flex-direction:column;gap:6px}
.card p{margin:0;font-size:13px}
.card button{margin-top:auto}
.card dl{margin:0;font-size:14px}
dt{font-size:13px;margin-top:4px}
dd{margin:0}
.number{display:inline-block;min-width:26px;margin-right:6px;padding:0 6px;border-radius:13px;background:#1d2733;color:#fff;text-align:center}
.dot{display:inline-block;width:9px;height:9px;margin-right:5px;border-radius:2px}
.legend{margin-right:14px;display:inline-block}
.warning{background:#fff6e0;border-color:#e9c46a;margin-bottom:10px}
.verdict{background:#e8f5ef;border-color:#9ccfb8;margin-bottom:10px}
details{font-size:13px}
summary{cursor:pointer;color:#00609a}
details li{margin-bottom:4px}
details ul{margin:4px 0;padding-left:14px;list-style:none}
.flows{min-width:900px}
.band rect{opacity:.4;shape-rendering:crispEdges}
.band[data-community]{cursor:pointer}
.band:hover rect{opacity:.75}
.ribbon{fill:none;opacity:.85}
.ribbon:hover{stroke:#1d2733;opacity:1}
.movers{max-height:340px;overflow:auto}
.movers+.movers{margin-top:12px}
.key{font-size:13px}
.hit{padding:6px 0;border-top:1px solid #e8ecf0}
.hit div{font-size:13px;white-space:pre-line}
button{padding:0;border:0;background:none;color:#00609a;font:inherit;font-size:13px;text-align:left;cursor:pointer}
button:hover{text-decoration:underline}
select{max-width:100%;margin-top:12px;padding:8px;font:inherit}
dialog{width:min(860px,94vw);max-width:none;max-height:86vh;color:inherit}
dialog::backdrop{background:#1d273388}
dialog>button{position:sticky;top:0;float:right;padding:2px 8px;background:#fff;font-size:15px}
dialog h4{margin:14px 0 0}
dialog p{font-size:14px}
.names{columns:230px}
.names.short{columns:90px}
.names>span{display:block;padding:3px 0;border-top:1px solid #e8ecf0;break-inside:avoid}
.folded>span:nth-child(n+13){display:none}
nav ul{display:flex;flex-wrap:wrap;gap:4px 18px;margin:12px 0;padding:0;list-style:none}
#find{margin:10px 0}
.pairs,.trends{margin-bottom:12px;font-size:14px}
.pairs ol,.trends ul{margin:6px 0;padding-left:24px}
.pairs li,.trends li{margin:3px 0}
.trends button{font-size:inherit}
.shares{max-height:480px;overflow:auto;padding-top:0}
.shares th{position:sticky;top:0;background:#fff}
.shares :is(td+td,th+th){text-align:right}
.shares td:first-child{min-width:170px}
.scale{max-width:280px;margin-bottom:8px}
.narrow{max-width:480px}
svg{display:block;width:100%;height:auto}
svg text{font-size:11px;fill:#566372}
svg .value text{font-size:9.5px;fill:#1d2733;pointer-events:none}
.scroll{overflow-x:auto}
table{width:100%;border-collapse:collapse;font-size:14px}
th,td{padding:5px 8px 5px 0;text-align:left;font-weight:400}
th,td+td{white-space:nowrap}
td{border-top:1px solid #e8ecf0}
td:first-child{min-width:110px}
.share{height:6px;background:#0072b2;border-radius:3px}
input{width:100%;padding:10px 12px;font:inherit;border:1px solid #9aa7b4;border-radius:8px}
#matches:empty{display:none}
pre{margin:0;white-space:pre-wrap;font-size:13px}
@media(max-width:700px){
.shares table{font-size:12px}
.shares th{white-space:normal;overflow-wrap:normal}
.shares td:first-child{min-width:120px}
.movers tr{display:flex;flex-wrap:wrap;padding:5px 0;border-top:1px solid #e8ecf0}
.movers tr:first-child{border:0}
.movers th+th{display:none}
.movers td{min-width:0;padding:0 8px 0 0;border:0;white-space:normal}
.movers td:first-child{font-weight:700}
.movers td:is(:nth-child(4),:nth-child(5)){width:100%}
.movers td:nth-child(4):before{content:"from "}
.movers td:nth-child(5):before{content:"to "}
.movers td:nth-child(7):before{content:"sure: "}
.lone td:nth-child(6):before{content:"p: "}
.oppositions td:nth-child(3):before{content:"negative: "}
.oppositions td:nth-child(4):before{content:"by chance: "}
.oppositions td:nth-child(5):before{content:"positive: "}
.groups td:nth-child(2):before{content:"group "}
.groups td:nth-child(6):before{content:"nodes: "}
}
@media print{body{background:#fff}#find,nav,button,select{display:none}}
)css";

}  // namespace dhnet::detail::report
