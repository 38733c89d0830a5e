// The files that make the document: their order, adding one, and pasting a picture.

import { button, digits, icon, make, menu, say, translate, whenNew, words } from "./dom.js";
import { forgetAll } from "./keeping.js";
import { command, lastCommand } from "./link.js";
import { turnTo } from "./moving.js";
import { changed, onChange, state } from "./state.js";

const list = make("ol");
export const filesMenu = menu(
  "files",
  [icon("photo_library")],
  list,
  button("files.add", add, icon("add_photo_alternate"), words("files.add")),
  make("small", { class: "paste" }, words("files.paste")),
  make("hr"),
  make("small", {}, words("forget.about")),
  button("forget", forgetAll, icon("delete"), words("forget")),
);

// Streamlit's own upload box carries the files. With a document open, a hidden one adds pages.
const uploadBox = () => document.querySelector(`.st-key-${state.desk ? "page-more" : "page-file"} input[type=file]`);

function add() {
  filesMenu.open = false;
  uploadBox()?.click();
}

function arrange(files) {
  command({ do: "arrange", files: files.map((file) => file.id) });
  changed();
}

let moved = null; // the button that was pressed last, which gets the focus back

function rowOf(file, index, files) {
  const others = files.filter((other) => other !== file);
  const move = (name, step) => {
    const element = button(`files.${name}`, () => {
      moved = `${file.id} ${name}`;
      arrange([...others.slice(0, index + step), file, ...others.slice(index + step)]);
    }, icon(step < 0 ? "arrow_upward" : "arrow_downward"));
    element.dataset.moves = `${file.id} ${name}`;
    element.disabled = !files[index + step];
    return element;
  };
  const remove = () => confirm(say("files.sure", { name: file.name })) && arrange(others);
  const face = file.thumbnail ? make("img", { src: file.thumbnail, alt: "" }) : icon("description");
  const show = make("button", { type: "button", class: "file", onclick: () => turnTo(file.first) }, make("small", {}, digits(file.first)), face, make("bdi", {}, file.name));
  return make("li", {}, show, ...(others.length ? [move("up", -1), move("down", 1), button("files.remove", remove, icon("close"))] : []));
}

const build = whenNew(
  () => [state.files.map((file) => file.id), state.setup.language],
  () => {
    list.replaceChildren(...state.files.map(rowOf));
    translate(list);
    if (filesMenu.open) list.querySelector(`[data-moves="${moved}"]`)?.focus();
  },
);

onChange(() => state.files && build());

// Until the server has given the pages or the words their new numbers, nothing may be done to them.
export const isArranging = () => Boolean(lastCommand("arrange", "use_hand"));

export function fillBox(box, files) {
  const transfer = new DataTransfer();
  files.forEach((file) => transfer.items.add(file));
  box.files = transfer.files;
  box.dispatchEvent(new Event("change", { bubbles: true }));
}

export function listenForPictures(root) {
  document.addEventListener("paste", (event) => {
    const { files, types } = event.clipboardData;
    // Word puts a picture of its text on the clipboard too.
    const wantsText = types.includes("text/plain") && event.target.closest?.(".word, input");
    const box = root.isConnected && files.length && !wantsText && uploadBox();
    if (!box) return;
    event.preventDefault();
    event.stopPropagation();
    const time = new Date().toTimeString().slice(0, 8).replace(/:/g, "");
    const named = (file) => file.name.replace(/^image\./, `pasted-${time}.`); // browsers call them all image.png
    fillBox(box, [...files].map((file) => new File([file], named(file), { type: file.type })));
  }, true);
}
