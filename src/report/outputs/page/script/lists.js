// Long lists open folded, and tables sort by the heading that is clicked. On paper nothing folds.

function fold(list) {
  [...list.children].forEach((row, i) => row.classList.toggle("folded", i >= Number(list.dataset.first)));
}

for (const list of document.querySelectorAll("[data-first]")) {
  if (list.children.length <= Number(list.dataset.first)) continue;
  const button = document.createElement("button");
  button.className = "more";
  button.textContent = `Show all ${list.children.length}`;
  button.addEventListener("click", () => {
    list.dataset.first = list.children.length;
    fold(list);
    button.remove();
  });
  (list.closest("table") ?? list).after(button);
  fold(list);
}

// A name sorts as text. A cell without a number counts as the least.
function sortKey(cell) {
  if (cell.className === "name") return cell.textContent;
  return cell.dataset.key ? Number(cell.dataset.key) : -Number.MAX_VALUE;
}

// The largest come first, since they are what one looks for. Times and names start at the beginning.
function sortBy(heading) {
  const body = heading.closest("table").tBodies[0];
  const keyed = [...body.rows].map((row) => ({row, key: sortKey(row.cells[heading.cellIndex])}));
  const sample = body.rows[0].cells[heading.cellIndex];
  const startsAscending = sample.className === "name" || sample.querySelector("button") !== null;
  const order = heading.getAttribute("aria-sort");
  const ascending = order ? order === "descending" : startsAscending;
  const compare = (a, b) => typeof a === "string" ? a.localeCompare(b) : a - b;
  keyed.sort((a, b) => ascending ? compare(a.key, b.key) : compare(b.key, a.key));
  for (const other of heading.parentNode.cells) other.removeAttribute("aria-sort");
  heading.setAttribute("aria-sort", ascending ? "ascending" : "descending");
  body.replaceChildren(...keyed.map(({row}) => row));
  fold(body);
}

for (const heading of document.querySelectorAll("th")) {
  heading.addEventListener("click", () => sortBy(heading));
  // For a narrow screen, where the values do not stand under their headings.
  for (const row of heading.closest("table").tBodies[0].rows) {
    row.cells[heading.cellIndex].dataset.label = heading.textContent;
  }
}

