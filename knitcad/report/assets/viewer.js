"use strict";
// One WebGL renderer draws every view into a plain canvas. Browsers allow few GL contexts, and plain canvases print.
let sharedRenderer;
const DEGREES_A_FRAME = 4; // of the input shaft
const USUAL_TURN = -1.05, ALONG_THE_SHAFTS = -0.3; // of the eye about Z; from the second, no shaft is behind the wheel
const USUAL_TILT = 0.6, STEEPEST_TILT = 1.57; // just short of straight down, where "up" would be lost
const EYE_DISTANCE = 3; // radii: outside any exploded assembly
const SIDEWAYS_SPREAD = 0.6, MOST_SPREAD = 4, SPREAD_BY_FLATNESS = 1 / 3, EXPLODED_GROWTH = 0.7; // chosen by eye
const PIXELS_A_RADIAN = 150, PIXELS_TO_ZOOM = 600, LEAST_ZOOM = 0.2, MOST_ZOOM = 200;
const UNSEEN_WIDTH = 900, UNSEEN_HEIGHT = 460; // of a canvas that is not laid out

// The inverse of _packed in geometry.py.
async function unpack(text) {
  const bytes = Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0));
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
  const planes = new Uint8Array(await new Response(stream).arrayBuffer());
  const count = planes.length / 4, numbers = new Int32Array(count);
  for (let k = 0, sum = 0; k < count; k++) {
    const folded = planes[k] | planes[k + count] << 8 | planes[k + 2 * count] << 16 | planes[k + 3 * count] << 24;
    numbers[k] = sum += (folded >>> 1) ^ -(folded & 1);
  }
  return numbers;
}

async function geometries(piece) {
  const [points, triangles, edges] = await Promise.all([piece.points, piece.triangles, piece.edges].map(unpack));
  const count = points.length / 3, xyz = new Float32Array(points.length);
  for (let k = 0; k < points.length; k++) xyz[3 * (k % count) + Math.floor(k / count)] = points[k] * piece.grain;
  const position = new THREE.BufferAttribute(xyz, 3);
  const [skin, lines] = [triangles, edges].map((index) => new THREE.BufferGeometry()
    .setAttribute("position", position).setIndex(new THREE.BufferAttribute(new Uint32Array(index.buffer), 1)));
  skin.computeVertexNormals();
  skin.computeBoundingBox();
  return [skin, lines];
}

// Counterclockwise about the Z axis of `frame`.
function turnedAbout(frame, degrees) {
  return frame.clone().multiply(new THREE.Matrix4().makeRotationZ(degrees * Math.PI / 180)).multiply(frame.clone().invert());
}

class Viewer {
  constructor(host, state) {
    this.host = host;
    this.state = state || { turn: USUAL_TURN, tilt: USUAL_TILT, zoom: 1, pan: [0, 0], explode: 0, axis: "", depth: 0, hidden: [] };
    this.canvas = element("canvas", { title: "Drag to orbit, scroll to zoom, shift-drag to pan" });
    this.scene = new THREE.Scene();
    this.camera = new THREE.OrthographicCamera();
    this.camera.up.set(0, 0, 1);
    this.light = new THREE.DirectionalLight(0xffffff, 0.62);
    this.light.position.set(0.4, 0.6, 1);
    this.camera.add(this.light, this.light.target);
    this.scene.add(this.camera, new THREE.AmbientLight(0xffffff, 0.5));
    this.bodies = [];
    this.caps = [];
  }

  async load(pieces) {
    this.wholeBox = new THREE.Box3();
    this.turningBox = new THREE.Box3();
    for (const piece of pieces) {
      const [skin, lines] = await geometries(piece);
      const colour = new THREE.Color(piece.colour), offset = { polygonOffset: true, polygonOffsetFactor: 1, polygonOffsetUnits: 1 };
      const surface = new THREE.MeshPhongMaterial({ color: colour, shininess: 40, ...offset });
      const ink = new THREE.LineBasicMaterial({ color: 0x1c2630 });
      // Looking into a cut solid one sees its inside, and that in a flat colour reads as the cut face.
      const inside = new THREE.MeshBasicMaterial({ color: colour.clone().multiplyScalar(0.8), side: THREE.BackSide, ...offset, polygonOffsetFactor: 0, polygonOffsetUnits: -200 });
      for (const [count, place] of piece.places.entries()) {
        const cap = new THREE.Mesh(skin, inside), body = new THREE.Group();
        body.add(new THREE.Mesh(skin, surface), new THREE.LineSegments(lines, ink), cap);
        body.applyMatrix4(new THREE.Matrix4().set(...place));
        const box = skin.boundingBox.clone().applyMatrix4(body.matrix);
        this.wholeBox.union(box);
        const spin = piece.spin && { ratio: piece.spin.ratio, frame: new THREE.Matrix4().set(...piece.spin.axes[count % piece.spin.axes.length]) };
        if (spin) this.turningBox.union(box);
        this.bodies.push({ body, name: piece.name, home: body.matrix.clone(), middle: box.getCenter(new THREE.Vector3()), spin });
        this.caps.push(cap);
        this.scene.add(body);
      }
    }
    this.host.append(this.canvas, ...this.turningControls(pieces), this.controls(pieces));
    this.listen();
    this.draw();
    // A canvas that is taken off the page is resized too, to nothing.
    this.resizing = new ResizeObserver(() => this.canvas.isConnected && this.canvas.clientWidth !== this.width && this.request());
    this.resizing.observe(this.canvas);
  }

  // The slider runs through one turn of the slowest shaft. What stands still is out of the way while they turn.
  turningControls(pieces) {
    const spins = [...new Map(pieces.filter(({ spin }) => spin).map(({ spin }) => [spin.words, Math.abs(spin.ratio)]))];
    if (!spins.length) return [];
    spins.sort(([, first], [, second]) => second - first);
    const { state } = this, [, slowest] = spins.at(-1);
    const player = new Player((frame) => {
      state.input = frame * DEGREES_A_FRAME;
      if (frame) state.isOpen = true;
      if (state.isOpen && state.turn === USUAL_TURN) state.turn = ALONG_THE_SHAFTS;
      open.checked = Boolean(state.isOpen);
      this.request();
      return spins.map(([label, ratio]) => ({ label, text: `${(ratio * state.input).toFixed(1)}°` }));
    });
    const open = element("input", { type: "checkbox", oninput: () => { state.isOpen = open.checked; player.pause(); player.go(0); } });
    player.bar.append(element("label", {}, open, "Only what turns"));
    player.load("Turn", Math.round(360 / slowest / DEGREES_A_FRAME) + 1);
    player.go(Math.min((state.input || 0) / DEGREES_A_FRAME, player.count - 1));
    return [player.readout, player.bar];
  }

  controls(pieces) {
    const state = this.state, bar = element("div", { className: "controls" });
    const changed = (control, apply) => Object.assign(control, { oninput: () => { apply(control); this.request(); } });
    const slider = (key, min) => changed(element("input", { type: "range", className: key, min, max: 1, step: 0.01, value: state[key] }), (c) => state[key] = +c.value);
    const axis = changed(element("select", { className: "section" }, ...["", "x", "y", "z"].map((value) => element("option", { value }, value || "off"))), (c) => state.axis = c.value);
    axis.value = state.axis;
    const reset = () => { Object.assign(state, { turn: this.isOpen ? ALONG_THE_SHAFTS : USUAL_TURN, tilt: USUAL_TILT, zoom: 1, pan: [0, 0] }); this.request(); };
    bar.append(element("button", { onclick: reset }, "Reset view"), element("label", {}, "Section", axis, slider("depth", -1)));
    if (!pieces[0].name) return bar;
    bar.append(element("label", {}, "Explode", slider("explode", 0)));
    for (const { name, colour } of pieces) {
      const box = changed(element("input", { type: "checkbox", className: "show", checked: !state.hidden.includes(name) }),
        (c) => state.hidden = c.checked ? state.hidden.filter((other) => other !== name) : [...state.hidden, name]);
      box.style.accentColor = colour;
      bar.append(element("label", {}, box, name));
    }
    return bar;
  }

  listen() {
    const { canvas, state } = this;
    canvas.onpointerdown = (event) => canvas.setPointerCapture(event.pointerId);
    canvas.oncontextmenu = (event) => event.preventDefault();
    canvas.onpointermove = ({ buttons, shiftKey, movementX, movementY }) => {
      if (!buttons) return;
      if (shiftKey || buttons > 1) {
        const scale = 2 / canvas.clientHeight / state.zoom;
        state.pan = [state.pan[0] - movementX * scale, state.pan[1] + movementY * scale];
      } else {
        state.turn -= movementX / PIXELS_A_RADIAN;
        state.tilt = Math.max(-STEEPEST_TILT, Math.min(STEEPEST_TILT, state.tilt + movementY / PIXELS_A_RADIAN));
      }
      this.request();
    };
    canvas.addEventListener("wheel", (event) => {
      event.preventDefault();
      state.zoom = Math.max(LEAST_ZOOM, Math.min(MOST_ZOOM, state.zoom * Math.exp(-event.deltaY / PIXELS_TO_ZOOM)));
      this.request();
    }, { passive: false });
  }

  request() {
    this.pending ||= requestAnimationFrame(() => { this.pending = 0; this.draw(); });
  }

  get isOpen() {
    return Boolean(this.state.isOpen) && !this.turningBox.isEmpty();
  }

  placeBodies(centre, size) {
    const { state } = this;
    // A flat assembly is drawn further apart along its axis, so that one can see between its layers.
    const alongZ = Math.min(MOST_SPREAD, 1 + SPREAD_BY_FLATNESS * size.x / size.z);
    const spread = new THREE.Vector3(SIDEWAYS_SPREAD, SIDEWAYS_SPREAD, alongZ).multiplyScalar(state.explode);
    for (const { body, name, home, middle, spin } of this.bodies) {
      const turned = spin ? turnedAbout(spin.frame, spin.ratio * state.input) : new THREE.Matrix4();
      body.visible = !state.hidden.includes(name) && (!this.isOpen || Boolean(spin));
      turned.clone().multiply(home).decompose(body.position, body.quaternion, body.scale);
      body.position.add(middle.clone().applyMatrix4(turned).sub(centre).multiply(spread));
    }
  }

  // The whole fits the view at the usual tilt, and keeps that scale as it is orbited. Returns the way to the eye.
  aimCamera(centre, size, aspect) {
    const { state, camera } = this, growth = 1 + EXPLODED_GROWTH * state.explode;
    const radius = size.length() / 2 * growth, distance = EYE_DISTANCE * radius;
    const height = size.z * Math.cos(USUAL_TILT) + Math.hypot(size.x, size.y) * Math.sin(USUAL_TILT);
    const fit = Math.max(height / 2 * growth, radius / aspect);
    const half = fit / state.zoom, [x, y] = state.pan.map((share) => share * fit);
    Object.assign(camera, { left: x - half * aspect, right: x + half * aspect, top: y + half, bottom: y - half, near: 0, far: 2 * distance });
    const eye = new THREE.Vector3(Math.cos(state.turn) * Math.cos(state.tilt), Math.sin(state.turn) * Math.cos(state.tilt), Math.sin(state.tilt));
    camera.position.copy(centre).addScaledVector(eye, distance);
    camera.lookAt(centre);
    camera.updateProjectionMatrix();
    return eye;
  }

  // The half towards the eye is taken away. Round parts are cut through their axis first.
  sectionPlane(box, eye) {
    const { axis, depth } = this.state, low = box.min[axis], high = box.max[axis];
    const normal = new THREE.Vector3(), way = eye[axis] > 0 ? -1 : 1;
    const middle = axis !== "z" && low < 0 && high > 0 ? 0 : (low + high) / 2;
    normal[axis] = way;
    return new THREE.Plane(normal, -way * (middle + depth * (high - low) / 2));
  }

  draw() {
    const { state, camera, canvas } = this, box = this.isOpen ? this.turningBox : this.wholeBox;
    const centre = box.getCenter(new THREE.Vector3()), size = box.getSize(new THREE.Vector3());
    this.width = canvas.clientWidth;
    const width = this.width || UNSEEN_WIDTH, height = canvas.clientHeight || UNSEEN_HEIGHT;
    this.placeBodies(centre, size);
    const eye = this.aimCamera(centre, size, width / height);
    sharedRenderer.clippingPlanes = state.axis ? [this.sectionPlane(box, eye)] : [];
    for (const cap of this.caps) cap.visible = Boolean(state.axis);
    canvas.width = width * devicePixelRatio;
    canvas.height = height * devicePixelRatio;
    const shared = sharedRenderer.domElement;
    if (shared.width !== canvas.width || shared.height !== canvas.height) sharedRenderer.setSize(canvas.width, canvas.height, false);
    sharedRenderer.render(this.scene, camera);
    canvas.getContext("2d").drawImage(shared, 0, 0);
    this.host.dataset.frames = +(this.host.dataset.frames || 0) + 1;
  }

  dispose() {
    this.resizing?.disconnect();
    cancelAnimationFrame(this.pending);
    this.scene.traverse((node) => { node.geometry?.dispose(); node.material?.dispose(); });
  }
}

// Starts every animation and 3D view within `root`.
async function showScenes(root, state) {
  showMotions(root);
  for (const host of root.querySelectorAll(".viewer")) {
    try {
      sharedRenderer ||= new THREE.WebGLRenderer({ antialias: true });
    } catch {
      host.append("This browser has no WebGL, so there is no 3D view.");
      continue;
    }
    sharedRenderer.setClearColor(0xf6f8fa);
    host.viewer = new Viewer(host, state);
    await host.viewer.load(JSON.parse(host.querySelector("script").textContent));
  }
}
