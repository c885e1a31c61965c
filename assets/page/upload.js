// Sends files to Python in pieces.

const PIECE = 3_000_000; // bytes
const LIMIT = 200_000_000; // Python refuses a larger file at its first piece
const MOST = 50; // files; Python refuses more when they are offered

let queue = Promise.resolve();

/** Send files to Python after any that are still on their way, and return a promise of that. */
export function upload(model, files) {
  if (files.length) queue = queue.then(() => send(model, files));
  return queue;
}

async function send(model, files) {
  model.send_msg({ offer: files.map(({ name }) => name) });
  for (const [number, file] of files.slice(0, MOST).entries()) {
    try {
      for (let start = 0; start < (file.size > LIMIT ? 1 : file.size); start += PIECE) {
        model.send_msg({ file: number, size: file.size, piece: await base64(file.slice(start, start + PIECE)) });
      }
    } catch {
      model.send_msg({ unreadable: file.name });
    }
  }
  model.send_msg({ done: true });
}

function base64(blob) {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(reader.result.slice(reader.result.indexOf(",") + 1));
    reader.onerror = reject;
    reader.readAsDataURL(blob);
  });
}
