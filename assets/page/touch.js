// On a touch screen, the page's own instructions speak of tapping.

const TOUCH = matchMedia("(pointer: coarse), (max-width: 480px)");
const WORDS = { Click: "Tap", click: "tap", clicks: "taps", clicked: "tapped", clicking: "tapping", Clicking: "Tapping" };

/** Reword the hints, the lessons and the advice inside an element, and drop what they say about keys. */
export function speakOfTapping(root) {
  if (!TOUCH.matches) return;
  for (const words of root.querySelectorAll(".keys")) words.remove();
  for (const element of root.querySelectorAll(".hint, .prose, .advice")) {
    const texts = document.createTreeWalker(element, NodeFilter.SHOW_TEXT);
    while (texts.nextNode()) texts.currentNode.data = texts.currentNode.data.replace(/\b[Cc]lick\w*/g, (word) => WORDS[word] ?? word);
  }
}
