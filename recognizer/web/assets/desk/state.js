// What all parts of the desk share. A part changes it and calls `changed`; then every part redraws.

export const state = {
  setup: null, // the language, its strings and the server's limits
  desk: null, // the server's last word on the document
  files: null, // those that the document is made of
  changes: null, // corrected pages that the browser has yet to store
  page: null, // the page on show, as view.py describes it
  stamp: null, // names that page, and the reading of it
  blocks: null, // its paragraphs, tables and pictures, after the visitor's edits
  blocksStamp: null,
  picture: null, // the address of its picture
  overlay: null, // the same picture with the teacher's overlays drawn on it
  how: null, // the cards that show how the chosen word was read
  typed: new Map(), // word number → text, with the commands that are still on their way
  leftOut: new Set(),
  regions: [],
  edits: [],
  chosen: 0,
  selected: [], // two words or more, from the chosen one on; or none
  tapSelects: false,
  find: null, // [phrase, whole words only, every match], while the find bar is open
  found: null, // the server's matches
  offer: null, // stored pages that the visitor has yet to take back or to give up
  cannotStore: false, // the browser refuses to keep corrections
  hands: null, // those that the server holds, and how learning goes
  newHand: null, // one that has just been learnt or opened, with its file
  showsHands: false,
  wantsSheet: false,
  sheet: null, // the sentences to copy, as a PDF
  overlays: [],
  showsHow: false,
  byTouch: false, // then choosing a word must not bring up the keyboard
  isOffline: false,
  isGone: false, // the document that this tab had open is no longer on the server
};

export const narrow = matchMedia("(max-width: 760px)");

const painters = [];
export const onChange = (paint) => painters.push(paint);
export const changed = () => painters.forEach((paint) => paint());

// How many pages have neither been read nor failed.
export const unreadPages = () => state.desk.count - new Set([...Object.keys(state.desk.doubts).map(Number), ...state.desk.failed]).size;

export const textOf = (number) => state.typed.get(number) ?? state.page.words[number].text;

export const isDoubtful = (number) =>
  state.page.words[number].doubtful && !state.typed.has(number) && !state.leftOut.has(number);

export const wordsOf = (cells) => cells.flatMap((cell) => cell.words);

export const blockOf = (number) => state.blocks.find((block) => wordsOf(block.rows.flat()).includes(number));

// In reading order, which an edit may have made other than that of their numbers.
export const allWords = () => state.blocks.flatMap((block) => wordsOf(block.rows.flat()));

export const shownWords = () => allWords().filter((number) => !state.leftOut.has(number));

// How a word is marked, in the text and on the picture alike.
export function markOf(number) {
  const read = state.page.words[number].text;
  if (state.leftOut.has(number)) return "left-out";
  if (isDoubtful(number)) return read ? "doubtful" : "skipped";
  if (!textOf(number).trim()) return read ? "removed" : "empty";
  if (!state.typed.has(number)) return "plain";
  return textOf(number) === read ? "confirmed" : "corrected";
}
