// Moving a camera by mouse, by fingers and by keys.

const TAP_SLOP = 6; // the pixels that a tap may slip
const SCROLL_PAUSE = 400; // in milliseconds
export const ZOOM_STEP = 1.4;

let lastScroll = -Infinity;
addEventListener("scroll", (event) => (lastScroll = event.timeStamp));

// watchGestures calls onTap with the place of a click that was no drag, and onHover with
// that of the mouse, or with nothing when it leaves.
export function watchGestures(frame, camera, { onTap, onHover }) {
  const pointers = new Map();
  let dragged; // the pixels since a pointer went down, or undefined if a click comes from the keyboard

  function placeOf(event) {
    const { left, top } = frame.getBoundingClientRect();
    return { x: event.clientX - left, y: event.clientY - top };
  }

  // grip returns the middle of the pointers, and the distance between the first two.
  function grip() {
    const [a, b = a] = pointers.values();
    return { x: (a.x + b.x) / 2, y: (a.y + b.y) / 2, span: Math.hypot(a.x - b.x, a.y - b.y) };
  }

  frame.onpointerdown = (event) => {
    if (event.button !== 0) return;
    if (event.isPrimary) pointers.clear();
    dragged = pointers.size > 0 ? Infinity : 0;
    pointers.set(event.pointerId, placeOf(event));
  };
  frame.onpointermove = (event) => {
    if (event.buttons === 0) pointers.clear();
    if (!pointers.has(event.pointerId)) return onHover(placeOf(event));
    const before = grip();
    pointers.set(event.pointerId, placeOf(event));
    const after = grip();
    if ((dragged += Math.hypot(after.x - before.x, after.y - before.y)) > TAP_SLOP) frame.setPointerCapture(event.pointerId);
    camera.panBy(after.x - before.x, after.y - before.y);
    if (before.span > 0) camera.zoomBy(after.span / before.span, after);
  };
  frame.onpointerup = frame.onpointercancel = (event) => pointers.delete(event.pointerId);
  frame.onpointerleave = () => onHover();
  frame.onmousedown = frame.ondragstart = (event) => event.preventDefault(); // a drag neither selects nor takes the focus
  frame.onclick = (event) => {
    if (dragged === undefined || event.ctrlKey || event.metaKey || event.shiftKey) return; // a link, followed as links are
    event.preventDefault();
    if (dragged <= TAP_SLOP) onTap(placeOf(event));
    dragged = undefined;
  };

  // The wheel scrolls the page on if it was doing so, or if there is no more to show.
  frame.addEventListener("wheel", (event) => {
    if (!event.ctrlKey && (event.timeStamp - lastScroll < SCROLL_PAUSE || (event.deltaY > 0 && camera.isFarthest))) return;
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30) * (event.ctrlKey ? 4 : 1);
    camera.zoomBy(ZOOM_STEP ** Math.max(-1, Math.min(-pixels / 150, 1)), placeOf(event));
  }, { passive: false });

  frame.addEventListener("keydown", (event) => {
    dragged = undefined;
    const factor = { "+": ZOOM_STEP, "=": ZOOM_STEP, "-": 1 / ZOOM_STEP }[event.key];
    const pan = event.shiftKey && { ArrowLeft: [60, 0], ArrowRight: [-60, 0], ArrowUp: [0, 60], ArrowDown: [0, -60] }[event.key];
    if (event.ctrlKey || event.metaKey || event.altKey || !(factor || pan)) return;
    event.preventDefault();
    if (factor) camera.zoomBy(factor);
    else camera.panBy(...pan);
  });
}
