// What the page does by itself. It passes on which control was used, and never
// puts the user's text into markup.

const lumpy = {
  places: {},
  saveTable: (name) => (_, state) => {
    lumpy.places[name] = state;
  },
  loadTable: (name) => () => lumpy.places[name] || null,
  // DT has escaped the name already.
  itemLink: (name) => `<a href="#" class="item">${name}</a>`,
  // Whether the user has done anything since the workbook was last downloaded.
  unsaved: false,
  send: (input, event) => {
    lumpy.unsaved = true;
    Shiny.setInputValue(input, event, { priority: "event" });
  },
};

$(document)
  .on("click", "button[data-input]", function () {
    lumpy.send(this.dataset.input, { key: this.dataset.key });
  })
  .on("change", "select[data-input]", function () {
    lumpy.send(this.dataset.input, { key: this.dataset.key, value: this.value });
  })
  .on("submit", "form[data-input]", function (event) {
    event.preventDefault();
    const value = $(this).find("input[type=number]").get().map((x) => x.value);
    lumpy.send(this.dataset.input, { key: this.dataset.key, value });
  })
  .on("click", "button[data-screen]", function () {
    $(`.navbar a[data-value=${this.dataset.screen}]`)[0].click();
    $(".tab-pane.active :input:visible")[0]?.focus({ preventScroll: true });
    window.scrollTo(0, 0);
  })
  .on("click", "a.item", function (event) {
    event.preventDefault();
    lumpy.opened = this.textContent;
    lumpy.send("open", { key: lumpy.opened });
  })
  // The keyboard keeps its place when a part of the page is drawn again.
  .on("hidden.bs.modal", () => {
    $("a.item:visible").filter((_, a) => a.text === lumpy.opened).first().trigger("focus");
  })
  .on("shiny:value", (event) => {
    const { id } = document.activeElement;
    if (event.target.contains(document.activeElement)) {
      const first = () => $(event.target).find(":input:visible")[0];
      setTimeout(() => (document.getElementById(id) ?? first())?.focus(), 50);
    }
  });

// Shiny would refuse a file that is too large only in its progress bar.
document.addEventListener("change", (event) => {
  lumpy.unsaved = true;
  const file = event.target.files?.[0];
  const tile = file && event.target.closest("[data-limit]");
  if (tile && file.size > tile.dataset.limit * 2 ** 20) {
    event.stopPropagation();
    event.target.value = "";
    lumpy.send(tile.dataset.tooLarge, { name: file.name, limit: +tile.dataset.limit });
  }
}, true);

$(() => Shiny.addCustomMessageHandler("save", (id) => {
  if (id.endsWith("workbook_file")) lumpy.unsaved = false;
  document.getElementById(id).click();
}));

// The work ends with the page, so the browser asks before it is closed or reloaded.
addEventListener("beforeunload", (event) => {
  if (lumpy.unsaved && Shiny.shinyapp.isConnected()) event.preventDefault();
});
