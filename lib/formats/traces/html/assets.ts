// The style and the script of an exported page. Neither holds anything of a trace.

export const STYLE = `
:root { color-scheme: light dark; --line: light-dark(#e3e6eb, #272c37); --muted: light-dark(#5a6273, #9aa3b5);
  --sunken: light-dark(#f1f3f6, #1c2029); --surface: light-dark(#fff, #14171e); --bad: light-dark(#b8232f, #ff8f94) }
* { box-sizing: border-box }
[hidden] { display: none !important }
body { margin: 0 auto; padding: 2rem 1rem; max-width: 85rem; font: 14px/1.45 system-ui, sans-serif;
  background: light-dark(#f7f8fa, #0c0e13); color: light-dark(#161a23, #e9ebf0); overflow-wrap: anywhere }
h1 { margin: 0; font-size: 1.5rem } h2 { margin: 1rem 0 .25rem; font-size: 13px }
p { margin: .25rem 0 } small, dt, .muted { color: var(--muted) } .bad { color: var(--bad) }
.figures, .legend { display: flex; flex-wrap: wrap; gap: .25rem 2rem; margin: 1rem 0 }
.figures dd { margin: 0; font-size: 1.1rem; font-weight: 600 }
.legend { gap: .25rem 1rem; font-size: 12px }
.swatch { display: inline-block; flex: none; width: 4px; height: 12px; margin-right: 6px; border-radius: 2px }
input { width: min(100%, 22rem); margin: 0 .5rem .75rem 0; padding: .4rem .6rem; font: inherit;
  border: 1px solid var(--muted); border-radius: 6px; background: var(--surface) }
main { border: 1px solid var(--line); border-radius: 10px; background: var(--surface); overflow: hidden }
.part { content-visibility: auto; contain-intrinsic-size: auto 5600px }
.part.changed { content-visibility: visible }
.row { position: relative }
summary, .ruler { display: grid; grid-template-columns: minmax(0, 2fr) 4.5rem minmax(0, 3fr); align-items: center;
  height: 28px; padding-right: .75rem; font-size: 13px; white-space: nowrap }
summary { cursor: pointer } summary:hover, [open] > summary { background: var(--sunken) }
.ruler { border-bottom: 1px solid var(--line); color: var(--muted) }
.ruler > :first-child { padding-left: 1rem } .ruler > :last-child { display: flex; justify-content: space-between }
.name { overflow: hidden; text-overflow: ellipsis; padding-left: calc(28px + var(--depth) * min(14px, 1.2vw)) }
.time { padding-right: .75rem; text-align: right; font-size: 12px; font-variant-numeric: tabular-nums; color: var(--muted) }
.slow { color: light-dark(#8a5300, #f0bd5e) } .verySlow { color: var(--bad) }
.track { position: relative; height: 14px } .bar { position: absolute; height: 100%; min-width: 2px; border-radius: 3px }
.fold { position: absolute; top: 2px; left: calc(2px + var(--depth) * min(14px, 1.2vw)); width: 24px; height: 24px;
  padding: 0; border: 0; background: none; color: var(--muted); font: inherit; cursor: pointer }
.fold[aria-expanded=true] { rotate: 90deg }
.body { padding: .25rem 1rem 1rem; border-block: 1px solid var(--line) }
.body dl { display: grid; grid-template-columns: minmax(0, 1fr) minmax(0, 3fr); gap: 2px 1rem; margin: .5rem 0 0;
  font: 12px/1.5 ui-monospace, monospace }
.body dd, .message p { margin: 0; white-space: pre-wrap }
.message { margin-top: .4rem; padding: .5rem .75rem; border-radius: 8px; background: var(--sunken) }
`;

export const SCRIPT = `
const rows = [...document.querySelectorAll(".row")];
const search = document.querySelector("input");
function refresh() {
  const wanted = search.value.trim().toLowerCase();
  let foldedAt = Infinity;
  let shown = 0;
  for (const row of rows) {
    const depth = Number(row.dataset.depth);
    if (depth <= foldedAt) foldedAt = row.firstElementChild.getAttribute("aria-expanded") === "false" ? depth : Infinity;
    const hidden = wanted ? !row.textContent.toLowerCase().includes(wanted) : depth > foldedAt;
    if (row.hidden !== hidden) row.hidden = hidden;
    if (!hidden) shown++;
  }
  for (const part of document.querySelectorAll(".part"))
    part.classList.toggle("changed", part.querySelector(".row[hidden]") !== null);
  document.querySelector("output").textContent = wanted ? shown + " of " + rows.length + " spans" : "";
}
search.addEventListener("input", refresh);
document.addEventListener("click", ({ target }) => {
  if (!target.matches(".fold")) return;
  target.setAttribute("aria-expanded", target.getAttribute("aria-expanded") === "false");
  refresh();
});
`;
