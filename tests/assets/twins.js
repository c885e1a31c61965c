// Answers Python's questions about the canvas's geometry. It reads a JSON request, and prints the answer.

import { readFileSync } from "node:fs";
import process from "node:process";

import { evaluate } from "#grid/curves.js";
import { PLANE_MODELS } from "#canvas/plane_models.js";
import { TriangleGroup } from "#grid/triangle_group.js";

const ANSWERS = {
  unproject: (images) => Object.entries(images).map(([name, points]) => points.map((point) => new PLANE_MODELS[name]().unproject(point))),
  evaluate: (items) => Object.fromEntries(evaluate(items, ({ at }) => at)),
  images: ({ triangle, frame, radius }) => new TriangleGroup(triangle).images(frame, radius),
};

const { question, subject } = JSON.parse(readFileSync(process.argv[2]));
console.log(JSON.stringify(ANSWERS[question](subject)));
