#!/usr/bin/env node
// CUDS in JavaScript, with the original's faults kept. It needs Node 18 and no packages.
//
//   node examples/cuds.js examples/three-runs.deck
//   fanfold check cuds --command 'node examples/cuds.js {deck}'
//
// It prints the results of `fanfold run cuds --json`. The cards are those of docs/reference/cuds.md, and the
// numbered parts below are those of docs/reference/cuds-specification.md.
"use strict";

const fs = require("node:fs");

const MOST_RUNS = 9;
const MOST_POINTS = 250;

const range = (first, last, step = 1) =>
  Array.from({ length: Math.floor((last - first) / step) + 1 }, (_, i) => first + i * step);
const sum = (items, value) => items.reduce((total, item) => total + value(item), 0);
const mean = (items, value) => sum(items, value) / items.length;

// 1. The cards

class DeckError extends Error {}

class Card {
  constructor(line, number) {
    this.number = number;
    this.line = line.replace(/ +$/, "").padEnd(80);
    const odd = this.line.search(/[^ -~]/) + 1;
    if (odd) this.refuse(odd, odd, "this is not a printable ASCII character");
    if (this.line.length > 80) this.refuse(81, this.line.length, "a card has 80 columns");
  }

  refuse(first, last, cause) {
    const columns = first === last ? `column ${first}` : `columns ${first}-${last}`;
    throw new DeckError(`card ${this.number}, ${columns}: ${cause}`);
  }

  text(first, last) {
    return this.line.slice(first - 1, last).trimEnd();
  }

  // A blank after the first character is a zero.
  digits(first, last) {
    const field = this.line.slice(first - 1, last);
    return field.trimStart().replaceAll(" ", "0") || "0";
  }

  integer(first, last, least = -Infinity, most = Infinity) {
    const digits = this.digits(first, last);
    if (!/^[+-]?\d+$/.test(digits)) this.refuse(first, last, `'${digits}' is not a whole number`);
    const value = Number(digits);
    if (value < least || value > most) this.refuse(first, last, `${value} is not from ${least} to ${most}`);
    return value;
  }

  real(first, last, decimals) {
    const digits = this.digits(first, last);
    const found = /^([+-]?(?:\d+\.?\d*|\.\d+))(?:(?:[ED]|(?=[+-]))([+-]?\d\d?))?$/i.exec(digits);
    if (!found) this.refuse(first, last, `'${digits}' is not a number`);
    const [, mantissa, exponent = 0] = found;
    return Number(`${mantissa}e${exponent - (mantissa.includes(".") ? 0 : decimals)}`);
  }

  // CUDS keeps the values that it compares against in single precision.
  threshold(first) {
    return Math.fround(this.real(first, first + 3, 2));
  }
}

function readDeck(text) {
  const cards = text.split(/\r\n|\r|\n/).map((line, index) => new Card(line, index + 1));
  while (cards.length && !cards.at(-1).line.trim()) cards.pop();
  if (cards.length < 3) throw new DeckError("there is no run after the two probability cards");
  const [chiSquareCard, fCard] = cards.splice(0, 2);
  for (const card of [chiSquareCard, fCard]) range(1, 69, 4).forEach((column) => card.threshold(column));
  const runs = [];
  while (cards.length) {
    if (runs.length === MOST_RUNS) cards[0].refuse(1, 40, `CUDS takes ${MOST_RUNS} runs`);
    runs.push(readRun(cards));
  }
  return { chiSquareCard, fCard, runs };
}

function readRun(cards) {
  const [title, subset] = cards.splice(0, 2);
  const readings = readData(cards);
  if (!readings.length) title.refuse(1, 40, "the run has no data cards");
  const places = (column) => title.integer(column, column, 0, 4);
  return {
    heading: {
      title: title.text(1, 40),
      month: title.integer(48, 49),
      day: title.integer(50, 51),
      year: title.integer(52, 53),
      units: { x: title.text(54, 59), y: title.text(60, 65), r: title.text(66, 71) },
    },
    standardValue: title.real(41, 47, 5) || 1,
    decimals: { x: places(72), y: places(73), r: places(74) },
    factor: title.real(75, 80, 5),
    sections: readSections(subset, readings.length),
    option: subset.integer(71, 71, 0, 4),
    wantsAverage: subset.integer(72, 72) !== 0,
    suspect: subset.threshold(73),
    maverick: subset.threshold(77),
    readings,
  };
}

function readSections(card, points) {
  const columns = range(1, 25, 6);
  const blank = (column) => !card.integer(column, column + 2) && !card.integer(column + 3, column + 5);
  while (columns.length > 1 && blank(columns.at(-1))) columns.pop();
  return columns.map((column) => ({
    first: card.integer(column, column + 2, 1, points),
    last: card.integer(column + 3, column + 5, 1, points),
    refuse: (cause) => card.refuse(column, column + 5, cause),
  }));
}

function readData(cards) {
  const readings = [];
  while (cards.length) {
    let reading;
    try {
      reading = readDataCard(cards[0]);
    } catch (error) {
      if (readings.length === MOST_POINTS) break; // A full run needs no closing card.
      throw error;
    }
    const card = cards.shift();
    if (reading.closes) {
      if (reading.point) card.refuse(80, 80, "this closes the run, so the card's point would be lost");
      break;
    }
    card.integer(51, 53, 1, MOST_POINTS);
    if (reading.dt <= 0 || reading.dm <= 0) card.refuse(15, 34, "a density is not positive");
    readings.push(reading);
  }
  readings.sort((a, b) => a.point - b.point);
  readings.forEach(({ card, point }, index) => {
    if (point <= index) card.refuse(51, 53, `sequence number ${point} is repeated`);
    if (point > index + 1) card.refuse(51, 53, `sequence number ${index + 1} is missing`);
  });
  return readings;
}

function readDataCard(card) {
  return {
    card,
    added: card.real(1, 8, 2),
    level: card.real(9, 14, 2),
    dt: card.real(15, 24, 6),
    dm: card.real(25, 34, 6),
    point: card.integer(51, 53),
    closes: card.integer(80, 80) === 1,
  };
}

// 2. Conversion

function convert({ readings, standardValue, factor, decimals }) {
  let total = 0;
  return readings.map(({ card, point, added, level, dt, dm }) => {
    const rounded = (name, value) => {
      const power = 10 ** decimals[name];
      if (Math.abs(value) * power > 2 ** 31 - 2) card.refuse(1, 34, `${name} is too large for its decimals`);
      return Math.trunc(value * power + 0.5) / power; // Wrong below zero (CUDS-E7).
    };
    total += added;
    const x = level * (dm / dt);
    const y = (standardValue * total) / dt;
    return { point, x: rounded("x", x), y: rounded("y", y), r: rounded("r", factor ? x / factor : 0) };
  });
}

// 3. Samples

function* samples(section, option, axis) {
  for (const increment of option ? [option] : range(1, 4)) {
    for (const start of range(1, increment)) {
      const late = axis === "r" && option === 2 && start === 1 ? 2 : 0; // CUDS-E2
      yield { increment, start, numbers: range(section.first + start - 1 + late, section.last, increment) };
    }
  }
}

// 4. The line

function lineThrough(first, last) {
  const span = last.x - first.x;
  return {
    first_x: first.x,
    first_y: first.y,
    last_x: last.x,
    last_y: last.y,
    alpha: (last.x * first.y - first.x * last.y) / span,
    beta: (last.y - first.y) / span,
  };
}

function variances(line, variance, runs = 1) {
  const slopeVariance = variance / (runs * (line.last_x - line.first_x));
  return {
    residual_variance: variance,
    beta_variance: slopeVariance,
    covariance: -slopeVariance * line.first_x,
    alpha_variance: slopeVariance * line.first_x * line.last_x,
  };
}

const numerator = (beta, from, to) => beta * (to.x - from.x) - (to.y - from.y);

function fit(sample, memory) {
  const [first, last] = [sample[0], sample.at(-1)];
  const line = lineThrough(first, last);
  const df = sample.length - 1; // Every step counts, and the slope costs none (CUDS-E4, CUDS-E6).
  let total = 0;
  for (const i of range(1, df)) {
    const [from, to] = [sample[i - 1], sample[i]];
    if (to.x === from.x) continue;
    memory.contribution[to.point] = numerator(line.beta, from, to) ** 2 / (to.x - from.x);
    total += memory.contribution[to.point];
  }
  const size = sum([first, last], ({ x, y }) => Math.abs(y) + Math.abs(line.beta * x));
  const perfect = Math.abs((total / df) * (last.x - first.x)) <= (1e-13 * size) ** 2; // CUDS-I5
  return { ...line, ...variances(line, perfect ? 0 : total / df), df };
}

// 5. The table of steps

function stepTable(run, points, sample, line, memory) {
  const rows = [];
  for (const to of sample.slice(1)) {
    const before = points[to.point - 2]; // The run's point before, whatever the increment (CUDS-E1).
    if (to.x === before.x) continue;
    const contribution = memory.contribution[to.point];
    const ratio = line.residual_variance === 0 ? 0 : contribution / line.residual_variance;
    memory.ratio[to.point] = ratio;
    const sign = numerator(line.beta, before, to) < 0 ? "NEGATIVE" : "";
    rows.push({ ...to, contribution, sign, ratio, ...flag(run, ratio) });
  }
  return rows;
}

function flag({ suspect, maverick }, ratio) {
  if (ratio >= maverick) return { flag: "MAVERICK", factor: maverick };
  if (ratio >= suspect) return { flag: "SUSPECT", factor: suspect };
  return { flag: "" };
}

// 6. Deleting an end

// The sample to calculate next, or null if this one stands.
function withoutMaverickEnd(sample, maverick, memory) {
  const [low, high] = [memory.ratio[sample[1].point], memory.ratio[sample.at(-1).point]];
  if (Math.max(low, high) < maverick) return null;
  const rest = low > high ? sample.slice(1) : sample.slice(0, -1);
  return canBeFitted(rest) ? rest : null; // CUDS-I4
}

const canBeFitted = (sample) => sample.length >= 3 && sample[0].x !== sample.at(-1).x;

function fitSections(run, converted, axis, memory) {
  const points = converted.map((row) => ({ point: row.point, x: row[axis], y: row.y }));
  return run.sections.map((section) => {
    const calculations = [];
    for (const { increment, start, numbers } of samples(section, run.option, axis)) {
      let sample = numbers.map((number) => points[number - 1]);
      if (!canBeFitted(sample)) section.refuse(`a sample needs three points, and some change in ${axis}`);
      while (sample) {
        const line = fit(sample, memory);
        const rows = stepTable(run, points, sample, line, memory);
        calculations.push({
          number: calculations.length + 1,
          increment,
          start,
          first_point: sample[0].point,
          last_point: sample.at(-1).point,
          ...line,
          ...listed("points", rows),
        });
        sample = withoutMaverickEnd(sample, run.maverick, memory);
      }
    }
    // The tests get the last calculation (CUDS-E9), and the ends as punched (CUDS-E3).
    const [first, last] = [points[section.first - 1], points[section.last - 1]];
    return { calculations, line: calculations.at(-1), first, last };
  });
}

// 7. Tests and averages

// `fitted` has a list of sections for each run that takes part.
function compareRuns(deck, fitted) {
  if (fitted.length < 2 || !deck.runs.every((run) => run.wantsAverage)) return [];
  const points = probabilityPoints(deck, fitted.length);
  return range(1, 5).flatMap((section) => {
    const runs = fitted.map((sections) => sections[section - 1]);
    const comparable = runs.every((run) => run?.line.residual_variance > 0); // CUDS-I6
    return comparable ? [{ section, ...compareSection(runs, points) }] : [];
  });
}

function probabilityPoints({ chiSquareCard, fCard }, runs) {
  const point = (card, field) => {
    const value = card.threshold(4 * field - 3);
    if (value <= 0) card.refuse(4 * field - 3, 4 * field, `comparing ${runs} runs needs a positive value`);
    return value;
  };
  const [ten, five] = [point(chiSquareCard, runs - 1), point(chiSquareCard, runs + 8)];
  if (ten > five) chiSquareCard.refuse(4 * runs - 7, 4 * runs - 4, "this is above the P = 0.05 point");
  return { ten, five, f: point(fCard, runs + 8) };
}

function compareSection(runs, points) {
  const count = runs.length;
  const lines = runs.map((run) => run.line);
  const df = sum(lines, (line) => line.df);
  const pooled = sum(lines, (line) => line.df * line.residual_variance) / df;

  const correction = 1 + (sum(lines, (line) => 1 / line.df) - 1 / df) / (3 * (count - 1));
  const chiSquare = sum(lines, (line) => line.df * Math.log(pooled / line.residual_variance)) / correction;
  let probability = "GREATER THAN P = 0.10";
  if (chiSquare >= points.ten) probability = "LESS THAN OR EQUAL TO P = 0.10";
  if (chiSquare >= points.five) probability = "LESS THAN OR EQUAL TO P = 0.05";

  const meanEnd = (end) => ({ x: mean(runs, (run) => run[end].x), y: mean(runs, (run) => run[end].y) });
  const line = lineThrough(meanEnd("first"), meanEnd("last"));
  const average = { ...line, ...variances(line, pooled, count) };

  const meanSlope = mean(lines, ({ beta }) => beta);
  const scatter = sum(lines, ({ beta }) => (beta - meanSlope) ** 2) / (count - 1);
  const mendedF = (scatter * (line.last_x - line.first_x)) / pooled;
  const test = { probability, f_ratio: count * mendedF, chi_square: chiSquare, df }; // CUDS-E5
  if (test.f_ratio <= points.f) return { ...test, average };
  return mendedF <= points.f ? { ...test, mended_average: average } : test;
}

// 8. The result

// An empty list is left out.
const listed = (key, items) => (items.length ? { [key]: items } : {});

function cuds(deck) {
  // By point number, and never cleared: a step that sets no value finds an old one (CUDS-E1, CUDS-E6).
  const memory = { contribution: Array(MOST_POINTS + 1).fill(0), ratio: Array(MOST_POINTS + 1).fill(0) };
  const fitted = { x: [], r: [] };
  const runs = deck.runs.map((run) => {
    const passedOver = run.suspect >= run.maverick;
    const points = passedOver ? [] : convert(run);
    const result = { ...run.heading, ...listed("points", points) };
    for (const axis of run.factor ? ["x", "r"] : ["x"]) {
      const sections = passedOver ? [] : fitSections(run, points, axis, memory);
      fitted[axis].push(sections);
      const printed = sections.map(({ calculations }) => ({ calculations }));
      Object.assign(result, listed(`${axis}_sections`, printed));
    }
    return result;
  });
  const powers = deck.runs.flatMap((run) => run.readings.map(({ dm, dt }) => Math.log10(dm / dt)));
  return {
    format: 1,
    kind: "cuds",
    runs,
    ...listed("x_tests", compareRuns(deck, fitted.x)),
    ...listed("r_tests", deck.runs.at(-1).factor ? compareRuns(deck, fitted.r) : []), // CUDS-E8
    readings_corrected: powers.some((power) => Math.abs(power - Math.round(power)) > 1e-12),
  };
}

function main(files) {
  if (files.length !== 1) {
    console.error("usage: node cuds.js DECK");
    return 2;
  }
  try {
    console.log(JSON.stringify(cuds(readDeck(fs.readFileSync(files[0], "utf8"))), null, 1));
    return 0;
  } catch (error) {
    if (!(error instanceof DeckError || error.syscall)) throw error;
    console.error(`${files[0]}: ${error.message}`);
    return 2;
  }
}

process.exitCode = main(process.argv.slice(2));
