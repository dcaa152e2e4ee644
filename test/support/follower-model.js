// The rules of docs/runtime.md as a plain model, sharing no code with the runtime. It crawls from one whole distance to the
// next, in a world where every length and place is whole, so it needs no search.

/**
 * A road is `{ name, length, closed, markers: [[name, distance]], waits: { distance: seconds }, exits }`. Its profile
 * runs at 1 unit a second between waits.
 */
export class ModelFollower {
  laps = 0;
  heading = 1;
  /** The seconds spent in the wait here, measured as the profile runs forwards. */
  waited = undefined;

  constructor(road, { distance = 0, mode, ...rest }) {
    Object.assign(this, { spline: road, ownMode: mode, ...rest });
    this.distance = distance;
    this.markersDue = !road.closed && distance === 0;
  }

  get mode() {
    return this.ownMode ?? (this.spline.closed ? 'loop' : 'once');
  }

  get distance() {
    return this.place;
  }

  set distance(distance) {
    Object.assign(this, { place: distance, isPlaced: true, markersDue: false, ended: false, forked: false });
    this.waited = undefined;
  }

  get direction() {
    return this.speed < 0 ? -this.heading : this.heading;
  }

  set direction(direction) {
    if (direction !== this.direction) this.heading = -this.heading;
  }

  isAtEnd(direction) {
    return this.place === (direction > 0 ? this.spline.length : 0);
  }

  /** The seconds of the wait here that are still ahead. */
  waitAhead(direction) {
    if (this.speed !== undefined) return 0;
    const whole = this.spline.waits[this.place] ?? 0;
    this.waited ??= direction > 0 ? 0 : whole;
    return direction > 0 ? whole - this.waited : this.waited;
  }

  fireMarkers(direction) {
    const { markers, closed, length } = this.spline;
    const places = closed && this.place % length === 0 ? [this.place, length - this.place] : [this.place];
    this.markersDue = false;
    for (const place of places) {
      const here = markers.filter(([, distance]) => distance === place);
      for (const [name] of direction > 0 ? here : here.reverse()) this.onMarker?.(name, this);
    }
  }

  /** Gives whether there was a fork to pass. */
  fork() {
    const exits = this.spline.exits.filter(({ distance }) => distance === this.place);
    if (this.forked || exits.length === 0) return false;
    this.forked = true;
    const exit = this.onFork ? this.onFork(exits, this) : this.isAtEnd(1) && exits[0];
    if (exit) {
      this.spline = exit.to;
      this.distance = exit.toDistance;
      this.markersDue = true;
    }
    return true;
  }

  wrap(direction) {
    this.laps += direction;
    this.place = direction > 0 ? 0 : this.spline.length;
    this.waited = undefined;
    this.forked = false;
    this.markersDue = !this.spline.closed;
  }

  /** Does all that takes no time. `arrival` is the direction in which it has just come here, or 0. */
  settle(arrival, sign) {
    for (let came = arrival, lastSign = sign; ; ) {
      if (this.isPlaced) came = 0;
      if (this.speed === 0 && !came) return;
      if (this.speed !== 0) lastSign = this.speed < 0 ? -1 : 1;
      const going = lastSign * this.heading;
      const side = came && this.isAtEnd(came) ? came : going;
      if (this.markersDue) {
        this.fireMarkers(came || going);
        continue;
      }
      const hasFork = side > 0 && going > 0 && !this.forked && this.spline.exits.some((e) => e.distance === this.place);
      if (!hasFork && !this.isAtEnd(side)) return;
      if (!hasFork && this.isPlaced && this.spline.closed) this.wrap(going);
      else if (this.waitAhead(going) > 0 && side === going) return;
      else if (hasFork) this.fork();
      else if (!this.ended) {
        Object.assign(this, { ended: true, isPlaced: false });
        came = side;
        const { place } = this;
        this.onEnd?.(this);
        this.ended ||= this.place === place;
      } else {
        came = 0;
        if (side !== going) continue;
        if (this.mode === 'once') return;
        if (this.mode === 'loop') this.wrap(going);
        else {
          this.heading = -this.heading;
          if (going < 0) this.laps++;
        }
      }
    }
  }

  advance(seconds) {
    for (let left = seconds; left > 0; ) {
      this.settle(0, 1);
      if (this.speed === 0) return;
      const { direction, place } = this;
      const [sign, pace] = [this.speed < 0 ? -1 : 1, Math.abs(this.speed ?? 1)];
      const wait = this.waitAhead(direction);
      if (wait === 0 && this.isAtEnd(direction)) return;
      const next = direction > 0 ? Math.floor(place) + 1 : Math.ceil(place) - 1;
      const needed = wait || Math.abs(next - place) / pace;
      const spent = Math.min(left, needed);
      left -= spent;
      if (wait > 0)
        this.waited = spent < wait ? this.waited + direction * spent : direction > 0 ? this.spline.waits[place] : 0;
      else {
        this.place = spent < needed ? place + direction * pace * spent : next;
        Object.assign(this, { isPlaced: false, markersDue: true, ended: false, forked: false, waited: undefined });
        // It comes to a wait from one side, so turning round at once takes it straight out again.
        this.waitAhead(direction);
      }
      this.settle(wait > 0 ? 0 : direction, sign);
    }
  }
}
