// On a server, Panel drops its answers until the document is idle. A notebook's document never says that it is.

/** Call `begin` once Python can answer messages. */
export function whenReady(view, begin) {
  const page = view.model.document;
  if (page.is_idle || page.roots().some(({ type }) => type.endsWith("CommManager"))) begin();
  else page.idle.connect(begin);
}
