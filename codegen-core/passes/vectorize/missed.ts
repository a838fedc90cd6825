/** Ends the attempt on one loop. The message is the reason that `-fopt-info-vec-missed` gives. */
export class Missed extends Error {}
