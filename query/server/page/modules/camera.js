// Which part of a drawing a frame shows. A point of the drawing is at point * zoom + (x, y)
// in the frame, once its height has been stretched to suit the shape of the frame.

const MOST_ZOOM = 4;
const MOST_FITTED = 1.25; // a small drawing is not blown up beyond this
const MARGIN = 10;

const between = (least, value, most) => Math.max(least, Math.min(value, most));

export class Camera {
  x = 0;
  y = 0;
  zoom = 1;
  stretch = 1;
  #dots = [];

  constructor(frame, onMove) {
    Object.assign(this, { frame, onMove });
  }

  get isFarthest() { return this.zoom <= this.#fitting(this.#dots).zoom; }

  project(dot) { return { x: dot.x * this.zoom + this.x, y: dot.y * this.zoom * this.stretch + this.y }; }

  // open shows the dots that lead, or all of them if that costs little of their size.
  open(dots) {
    this.#dots = dots;
    Object.assign(this, { stretch: 1, width: this.frame.clientWidth, height: this.frame.clientHeight });
    const { across, down } = this.#fitting(dots);
    if (Math.min(across, down) < 1) this.stretch = between(0.8, down / across, 2);
    const [all, leading] = [this.#fitting(dots), this.#fitting(dots.filter((dot) => dot.leads), 1)];
    this.#set(all.zoom >= 0.8 * leading.zoom ? all : leading);
  }

  showAll() { this.#set(this.#fitting(this.#dots)); }

  panBy(dx, dy) { this.#set({ x: this.x + dx, y: this.y + dy, zoom: this.zoom }); }

  // zoomBy keeps one point of the frame where it is.
  zoomBy(factor, at = { x: this.width / 2, y: this.height / 2 }) {
    const zoom = between(this.#fitting(this.#dots).zoom, this.zoom * factor, MOST_ZOOM);
    this.#set({ zoom, x: at.x - (at.x - this.x) * zoom / this.zoom, y: at.y - (at.y - this.y) * zoom / this.zoom });
  }

  // reveal moves a dot to the middle, unless it is well inside the frame.
  reveal(dot) {
    const { x, y } = this.project(dot);
    if (between(MARGIN, x, this.width - MARGIN) !== x || between(MARGIN, y, this.height - 2 * MARGIN) !== y) this.panBy(this.width / 2 - x, this.height / 2 - y);
  }

  // fitting returns the view that holds some dots, with their labels.
  #fitting(dots, most = MOST_FITTED) {
    const [left, right, top, bottom] = this.#extent(dots);
    const room = (size) => Math.max(...dots.map(size));
    const [side, above, below] = [Math.min(room((dot) => dot.labelWidth / 2), this.width / 12), room((dot) => dot.reach), room((dot) => dot.reach + dot.labelHeight)];
    const [across, down] = [(this.width - 2 * (side + MARGIN)) / (right - left), (this.height - above - below - 2 * MARGIN) / (bottom - top)];
    const zoom = between(0.01, Math.min(across, down), most);
    return { across, down, zoom, x: (this.width - (left + right) * zoom) / 2, y: (this.height + above - below - (top + bottom) * zoom) / 2 };
  }

  // set keeps the middle of the frame over the drawing, which so cannot be lost.
  #set({ x, y, zoom }) {
    const [left, right, top, bottom] = this.#extent(this.#dots).map((side) => side * zoom);
    const slack = 60;
    this.zoom = zoom;
    this.x = between(this.width / 2 - right - slack, x, this.width / 2 - left + slack);
    this.y = between(this.height / 2 - bottom - slack, y, this.height / 2 - top + slack);
    this.onMove();
  }

  #extent(dots) {
    const [xs, ys] = [dots.map((dot) => dot.x), dots.map((dot) => dot.y * this.stretch)];
    return [Math.min(...xs), Math.max(...xs), Math.min(...ys), Math.max(...ys)];
  }
}
