export const STYLES = `
:root {
  color-scheme: light dark;
  --page: #f6f7f9; --card: #fff; --text: #1b1f27; --muted: #586170; --line: #d9dde4; --accent: #1f5fcf;
  --good: #17723a; --bad: #b92525; --warn: #825400;
  --good-tint: #e0f4e6; --bad-tint: #fde7e6; --warn-tint: #fdf1ce; --mark: #ffe27a;
  --mono: ui-monospace, SFMono-Regular, Menlo, Consolas, 'DejaVu Sans Mono', monospace;
}
@media (prefers-color-scheme: dark) {
  :root {
    --page: #12151a; --card: #1b2028; --text: #e5e9ef; --muted: #9ba5b4; --line: #343c49; --accent: #82b1ff;
    --good: #66d28c; --bad: #ff908a; --warn: #edc163;
    --good-tint: #173323; --bad-tint: #43201f; --warn-tint: #3a3013; --mark: #66520f;
  }
}
* { box-sizing: border-box; }
html { scroll-padding-top: 5rem; }
body {
  max-width: 72rem; margin: 0 auto; padding: 1.5rem 1rem 4rem; background: var(--page); color: var(--text);
  font: 15px/1.5 system-ui, sans-serif; overflow-wrap: anywhere;
}
h1 { margin: 0; font-size: 1.6rem; line-height: 1.25; }
h2 { margin: 1.75rem 0 .6rem; font-size: 1.1rem; }
p { margin: .4rem 0; }
a { color: var(--accent); }
mark { border-radius: 2px; background: var(--mark); color: var(--text); }
:focus-visible { outline: 2px solid var(--accent); outline-offset: -2px; }
.muted { color: var(--muted); }
.good { color: var(--good); }
.bad { color: var(--bad); }
.warn { color: var(--warn); }

.figures { display: grid; grid-template-columns: repeat(auto-fit, minmax(8.5rem, 1fr)); gap: .75rem; margin: 1rem 0 .5rem; }
.figures > div, .card { border: 1px solid var(--line); border-radius: 8px; background: var(--card); }
.figures > div { padding: .6rem .9rem; }
dt { color: var(--muted); font-size: .85rem; }
dd { margin: 0; font-size: 1.5rem; font-weight: 600; line-height: 1.3; }
dd small { display: block; color: var(--muted); font-size: .85rem; font-weight: 400; }

.tools { position: sticky; top: 0; z-index: 1; display: flex; flex-wrap: wrap; align-items: center; gap: .5rem 1rem; padding: .6rem 0; background: var(--page); }
.tools input[type=search] { flex: 1 1 18rem; padding: .5rem .75rem; border: 1px solid var(--muted); border-radius: 8px; background: var(--card); color: inherit; font: inherit; }
.tools input::placeholder { color: var(--muted); }
.tools label { white-space: nowrap; }
button { padding: 0; border: 0; background: none; color: var(--accent); font: inherit; text-align: left; cursor: pointer; }
button:hover { text-decoration: underline; }
button:focus-visible, a:focus-visible { outline-offset: 2px; }

.card { margin-bottom: .75rem; }
.card.alarm { border-left: 4px solid var(--bad); }
.row { position: relative; display: flex; flex-wrap: wrap; align-items: baseline; gap: 0 .75rem; padding: .35rem .9rem .35rem 1.9rem; }
.row > .name { flex: 1 1 14rem; }
.row > .cell { min-width: 4.5rem; color: var(--muted); font-variant-numeric: tabular-nums; text-align: right; white-space: nowrap; }
@media (max-width: 40rem) {
  .row { justify-content: flex-end; }
  .row > .name { flex-basis: 100%; }
}
summary { cursor: pointer; list-style: none; border-radius: 6px; }
summary::-webkit-details-marker { display: none; }
summary:hover { background: color-mix(in srgb, var(--line) 35%, transparent); }
summary::before {
  content: ''; position: absolute; top: .92rem; left: .8rem; width: .4rem; height: .4rem;
  border: solid var(--muted); border-width: 0 2px 2px 0; transform: rotate(-45deg);
}
[open] > summary::before { top: .82rem; transform: rotate(45deg); }
.inside { margin-left: 1rem; border-left: 1px solid var(--line); }
.card > .inside { margin: 0; padding: .2rem 0 .2rem .6rem; border: solid var(--line); border-width: 1px 0 0; }
.text { padding: .2rem .9rem .6rem 1.3rem; }
.card > .text { padding: .4rem .9rem; }
.tag { padding: .05rem .45rem; border-radius: 1rem; background: var(--page); font-size: .8rem; }
.tag.good { background: var(--good-tint); }
.tag.bad { background: var(--bad-tint); }
.tag.warn { background: var(--warn-tint); }
.version { color: var(--muted); font-family: var(--mono); font-size: .85rem; }
.message { font-family: var(--mono); font-size: .85rem; white-space: pre-wrap; }
pre { max-height: 22rem; margin: .25rem 0; padding: .6rem .75rem; overflow: auto; border-radius: 6px; background: var(--page); font: .8rem/1.5 var(--mono); tab-size: 4; }

table { width: 100%; border-collapse: collapse; }
th, td { padding: .4rem .9rem; text-align: left; vertical-align: baseline; }
th { color: var(--muted); font-size: .85rem; overflow-wrap: normal; }
td { border-top: 1px solid var(--line); }

.share { display: inline-flex; align-items: center; gap: .5rem; white-space: nowrap; font-variant-numeric: tabular-nums; }
.share > small { width: 9.5rem; text-align: right; }
.percent { width: 3.2rem; text-align: right; }
.bar { width: 5rem; height: .5rem; overflow: hidden; border-radius: 1rem; background: var(--bad); }
.bar > span { display: block; height: 100%; background: var(--good); box-shadow: 2px 0 var(--card); }
.bar.empty { background: var(--line); }
.source { max-height: none; padding: .4rem 0; }
.source > code { display: block; width: max-content; min-width: 100%; font: inherit; }
.source > code > span { display: block; padding-right: 1rem; }
.source > code > span::before { content: attr(data-gutter); padding: 0 .75rem; color: var(--muted); }
.source .covered { background: var(--good-tint); }
.source .partly { background: var(--warn-tint); }
.source .missed { background: var(--bad-tint); }
.source i { margin-left: 1.5rem; color: var(--muted); user-select: none; }
`;
