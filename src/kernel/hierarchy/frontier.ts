/* A set of ranks that gives them back in rising order: a bit for each, under two levels of bits that say where to look. */
import { type Int, lowestBit, setWord, word } from "./machine.js";

/** Between searches all bits are clear. */
export let lowBitsAt: Int = 0;
let middleBitsAt: Int = 0;
let highBitsAt: Int = 0;
let highWords: Int = 0;

export function openFrontier(low: Int, middle: Int, high: Int, words: Int): void {
  lowBitsAt = low;
  middleBitsAt = middle;
  highBitsAt = high;
  highWords = words;
}

export function setBit(bitsAt: Int, index: Int): void {
  setWord(bitsAt + (index >> 5), word(bitsAt + (index >> 5)) | (1 << (index & 31)));
}

export function clearBit(bitsAt: Int, index: Int): void {
  setWord(bitsAt + (index >> 5), word(bitsAt + (index >> 5)) & ~(1 << (index & 31)));
}

export function addToFrontier(node: Int): void {
  setBit(lowBitsAt, node);
  setBit(middleBitsAt, node >> 5);
  setBit(highBitsAt, node >> 10);
}

/** The word of low bits that comes after an empty one, or −1. */
function nextLowWord(emptied: Int): Int {
  let middle = emptied >> 5;
  clearBit(middleBitsAt, emptied);
  if (word(middleBitsAt + middle) === 0) {
    let high = middle >> 5;
    clearBit(highBitsAt, middle);
    while (high < highWords && word(highBitsAt + high) === 0) high++;
    if (high === highWords) return -1;
    middle = (high << 5) + lowestBit(word(highBitsAt + high));
  }
  return (middle << 5) + lowestBit(word(middleBitsAt + middle));
}

/** Takes out the lowest rank, or gives −1. Nothing below `last`, which it gave before or is 0, may have been added. */
export function takeLowest(last: Int): Int {
  let low = last >> 5;
  if (word(lowBitsAt + low) === 0) low = nextLowWord(low);
  if (low < 0) return -1;
  const bits = word(lowBitsAt + low);
  setWord(lowBitsAt + low, bits & (bits - 1));
  return (low << 5) + lowestBit(bits);
}
