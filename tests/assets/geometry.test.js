// The canvas's geometry, without a browser. test_geometry.py runs this file with Node.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import test from "node:test";

import { apply, carrying, compose, distance, inverse, part, placement, placing, shift, sliding } from "#canvas/isometry.js";
import { PLANE_MODELS } from "#canvas/plane_models.js";

const TABLE = JSON.parse(readFileSync(new URL("../plane_models.json", import.meta.url)));
const [P, Q] = [[0.1, 0.6], [-0.7, -0.2]];

function near(actual, expected, slack = 1e-9) {
  const close = actual.every((value, at) => Math.abs(value - expected[at]) < slack);
  assert.ok(close, `${actual} is not ${expected}`);
}

function image(planeModel, point) {
  planeModel.project(...point);
  return [planeModel.x, planeModel.y];
}

function between([px, py], [qx, qy]) {
  return Math.acosh(1 + (2 * ((px - qx) ** 2 + (py - qy) ** 2)) / ((1 - px * px - py * py) * (1 - qx * qx - qy * qy)));
}

test("the table has every model", () => assert.deepEqual(Object.keys(PLANE_MODELS), Object.keys(TABLE)));

for (const [name, Model] of Object.entries(PLANE_MODELS)) {
  test(`${name}: points lie where the table says`, () => {
    const model = new Model();
    for (const row of TABLE[name]) {
      near(image(model, row.disk), row.image, 1e-5);
      near([model.stretch(...row.disk) / row.stretch], [1], 1e-5);
    }
  });

  test(`${name}: it opens from the Poincaré disk, and a click leads back at every stage`, () => {
    for (const { disk } of TABLE[name]) {
      near(image(new Model(0), disk), disk);
      for (const model of [new Model(0.3), new Model(1)]) near(model.unproject(image(model, disk)), disk);
    }
  });
}

test("an isometry keeps distances, and its inverse undoes it", () => {
  const isometry = placing({ x: 0.4, y: -0.5, angle: 2 });
  near([between(apply(isometry, P), apply(isometry, Q))], [between(P, Q)]);
  near(apply(inverse(isometry), apply(isometry, P)), P);
  near(Object.values(placement(isometry)), [0.4, -0.5, 2]);
});

test("a product does its second factor first", () => {
  const [first, second] = [shift(1.5, 0.3), placing({ x: 0.2, y: 0.1, angle: 1 })];
  near(apply(compose(second, first), P), apply(second, apply(first, P)));
});

test("a drag carries the point under the pointer", () => {
  for (const drag of [carrying, sliding]) near(apply(drag(P, Q), P), Q);
  near(apply(sliding(P, Q), [0, 1]), [0, 1]);
});

test("a part of a shift goes that share of the way", () => {
  near([distance(shift(3, 1)), distance(part(shift(3, 1), 0.25))], [3, 0.75]);
});
