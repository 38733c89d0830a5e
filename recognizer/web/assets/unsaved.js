// A screen marks what is not yet saved with class "unsaved".
window.onbeforeunload = (event) => {
  if (document.querySelector(".unsaved")) event.preventDefault();
};
