// Runs acorn, as `reference.py` describes. A file may be a script or a module.

import { readFileSync } from "node:fs";
import process from "node:process";
import { createInterface } from "node:readline";

import { parse } from "acorn";
import { full } from "acorn-walk";

const COMPARED = new Set([
  "CallExpression",
  "ArrowFunctionExpression",
  "UnaryExpression",
  "UpdateExpression",
  "AwaitExpression",
  "BinaryExpression",
  "LogicalExpression",
  "ConditionalExpression",
]);

/**
 * @param {string} text
 * @param {"script" | "module"} sourceType
 * @returns {[number, number][] | null} null if acorn rejects the text
 */
function spans(text, sourceType) {
  /** @type {[number, number][]} */
  const found = [];
  try {
    full(parse(text, { ecmaVersion: 2022, sourceType, allowHashBang: true }), (node) => {
      if (COMPARED.has(node.type)) found.push([node.start, node.end]);
    });
  } catch (error) {
    if (error instanceof SyntaxError) return null;
    throw error;
  }
  return found;
}

for await (const path of createInterface({ input: process.stdin })) {
  const text = readFileSync(path, "utf8");
  process.stdout.write(`${JSON.stringify(spans(text, "module") ?? spans(text, "script"))}\n`);
}
