// The runtime alone, as a game has it, so that no baking has warmed it up.
import { readSplines } from 'arcbake/runtime';

export const load = (bytes) => readSplines(bytes).get();
