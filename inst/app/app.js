// What the page does by itself. It passes on which control was used, and never
// puts the user's text into markup.

const lumpy = {
  places: {},
  saveTable: (name) => (_, state) => {
    lumpy.places[name] = state;
  },
  loadTable: (name) => () => lumpy.places[name] || null,
  // DT has escaped the text already.
  itemLink: (name) => `<a href="#" class="item">${name}</a>`,
  orderField: (units) =>
    `<input type="number" class="order form-control form-control-sm" min="0"
     step="any" aria-label="Order" value="${+Number(units).toFixed(3)}">`,
  orderButton: (action) =>
    `<button class="order btn btn-sm btn-outline-secondary">${action}</button>`,
  send: (input, event) => Shiny.setInputValue(input, event, { priority: "event" }),
  value: (field) => (field.type === "checkbox" ? field.checked : field.value),
  order: (control, value) =>
    lumpy.send("orders-order", { key: $(control).closest("tr").find("a.item").text(), value }),
  // The address has the screen, so that Back and a reload find it again.
  show: () => $(".navbar a[data-value]")
    .filter((_, a) => a.dataset.value === (location.hash.slice(1) || "files"))[0]?.click(),
};

$(document)
  .on("click", "button[data-input]", function () {
    lumpy.send(this.dataset.input, { key: this.dataset.key });
  })
  .on("change", ":input[data-input]", function () {
    lumpy.send(this.dataset.input, { key: this.dataset.key, value: lumpy.value(this) });
  })
  .on("submit", "form[data-input]", function (event) {
    event.preventDefault();
    const value = $(this).find("input, select").get().map(lumpy.value);
    lumpy.send(this.dataset.input, { key: this.dataset.key, value });
  })
  .on("change", "input.order", function () {
    lumpy.order(this, this.value);
  })
  .on("click", "button.order", function () {
    lumpy.order(this, this.textContent === "Drop" ? "0" : "");
  })
  .on("click", "button[data-screen]", function () {
    location.hash = this.dataset.screen;
    window.scrollTo(0, 0);
  })
  .on("shown.bs.tab", ".navbar a", function () {
    if (this.dataset.value !== (location.hash.slice(1) || "files")) location.hash = this.dataset.value;
  })
  .on("click", "a.item", function (event) {
    event.preventDefault();
    lumpy.opened = this.textContent;
    lumpy.send("open", { key: lumpy.opened });
  })
  // The keyboard keeps its place when a part of the page is drawn again, and
  // what was unfolded stays so.
  .on("hidden.bs.modal", () => {
    lumpy.send("open", { closed: true });
    $("a.item:visible").filter((_, a) => a.text === lumpy.opened).first().trigger("focus");
  })
  .on("shiny:value", (event) => {
    const { id } = document.activeElement;
    const inside = event.target.contains(document.activeElement);
    const open = $(event.target).find("details[open]").get().map((x) => x.id);
    setTimeout(() => {
      for (const name of open) document.getElementById(name)?.setAttribute("open", "");
      if (inside) document.getElementById(id)?.focus();
    }, 30);
  })
  .on("shiny:connected", lumpy.show);
addEventListener("hashchange", lumpy.show);

// Shiny would refuse a file that is too large only in its progress bar.
document.addEventListener("change", (event) => {
  const tile = event.target.closest("[data-limit]");
  const files = tile ? [...(event.target.files ?? [])] : [];
  const file = files.find((x) => x.size > tile.dataset.limit * 2 ** 20);
  if (file) {
    event.stopPropagation();
    event.target.value = "";
    lumpy.send(tile.dataset.tooLarge, { name: file.name, limit: +tile.dataset.limit });
  }
}, true);

$(() => Shiny.addCustomMessageHandler("save", (id) => document.getElementById(id).click()));
