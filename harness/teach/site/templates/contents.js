// Show only the lines of the index that have every word of the filter box.
"use strict";

const filter = document.getElementById("filter");
const items = [...document.querySelectorAll(".contents li")];

function showMatches() {
  const words = filter.value.toLowerCase().split(/\s+/);
  for (const item of items) {
    const text = item.textContent.toLowerCase();
    item.hidden = !words.every((word) => text.includes(word));
  }
  const count = items.filter((item) => !item.hidden).length;
  document.getElementById("shown").textContent = `${count} of ${items.length} pages`;
}

filter.addEventListener("input", showMatches);
window.addEventListener("pageshow", showMatches); // Going back may restore the words in the box.
document.getElementById("filtering").hidden = false;
