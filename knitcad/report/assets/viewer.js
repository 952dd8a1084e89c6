"use strict";
// One WebGL renderer draws every view into a plain canvas. Browsers allow few GL contexts, and plain canvases print.
let sharedRenderer;
const DEGREES_A_FRAME = 4; // of the input shaft
const USUAL_TURN = -1.05, ALONG_THE_SHAFTS = -0.3; // of the eye about Z; from the second, no shaft is behind the wheel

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
    this.state = state || { turn: USUAL_TURN, tilt: 0.6, zoom: 1, pan: [0, 0], explode: 0, axis: "", depth: 0, hidden: [] };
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
    new ResizeObserver(() => this.canvas.clientWidth !== this.width && this.request()).observe(this.canvas);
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
    const reset = () => { Object.assign(state, { turn: state.isOpen ? ALONG_THE_SHAFTS : USUAL_TURN, tilt: 0.6, zoom: 1, pan: [0, 0] }); this.request(); };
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
        state.turn -= movementX / 150;
        state.tilt = Math.max(-1.57, Math.min(1.57, state.tilt + movementY / 150));
      }
      this.request();
    };
    canvas.addEventListener("wheel", (event) => {
      event.preventDefault();
      state.zoom = Math.max(0.2, Math.min(200, state.zoom * Math.exp(-event.deltaY / 600)));
      this.request();
    }, { passive: false });
  }

  request() {
    this.pending ||= requestAnimationFrame(() => { this.pending = 0; this.draw(); });
  }

  draw() {
    const { state, camera, canvas } = this;
    const isOpen = state.isOpen && !this.turningBox.isEmpty(), box = isOpen ? this.turningBox : this.wholeBox;
    const centre = box.getCenter(new THREE.Vector3()), size = box.getSize(new THREE.Vector3());
    const spread = new THREE.Vector3(0.6, 0.6, Math.min(4, 1 + size.x / size.z / 3)).multiplyScalar(state.explode);
    for (const { body, name, home, middle, spin } of this.bodies) {
      const turned = spin ? turnedAbout(spin.frame, spin.ratio * state.input) : new THREE.Matrix4();
      body.visible = !state.hidden.includes(name) && (!isOpen || Boolean(spin));
      turned.clone().multiply(home).decompose(body.position, body.quaternion, body.scale);
      body.position.add(middle.clone().applyMatrix4(turned).sub(centre).multiply(spread));
    }
    this.width = canvas.clientWidth;
    const width = this.width || 900, height = canvas.clientHeight || 460;
    const radius = size.length() / 2 * (1 + 0.7 * state.explode);
    const fit = Math.max((size.z * 0.83 + Math.hypot(size.x, size.y) * 0.53) / 2 * (1 + 0.7 * state.explode), radius * height / width);
    const half = 1.03 * fit / state.zoom, [x, y] = state.pan.map((share) => share * 1.03 * fit);
    Object.assign(camera, { left: x - half * width / height, right: x + half * width / height, top: y + half, bottom: y - half, near: 0, far: 6 * radius });
    const eye = new THREE.Vector3(Math.cos(state.turn) * Math.cos(state.tilt), Math.sin(state.turn) * Math.cos(state.tilt), Math.sin(state.tilt));
    camera.position.copy(centre).addScaledVector(eye, 3 * radius);
    camera.lookAt(centre);
    camera.updateProjectionMatrix();
    sharedRenderer.clippingPlanes = [];
    for (const cap of this.caps) cap.visible = Boolean(state.axis);
    if (state.axis) {
      // The half towards the eye is taken away. Round parts are cut through their axis first.
      const normal = new THREE.Vector3(), way = eye[state.axis] > 0 ? -1 : 1;
      const onAxis = state.axis !== "z" && box.min[state.axis] < 0 && box.max[state.axis] > 0;
      normal[state.axis] = way;
      sharedRenderer.clippingPlanes = [new THREE.Plane(normal, -way * ((onAxis ? 0 : centre[state.axis]) + state.depth * size[state.axis] / 2))];
    }
    canvas.width = width * devicePixelRatio;
    canvas.height = height * devicePixelRatio;
    sharedRenderer.setSize(canvas.width, canvas.height, false);
    sharedRenderer.render(this.scene, camera);
    canvas.getContext("2d").drawImage(sharedRenderer.domElement, 0, 0);
    this.host.dataset.frames = +(this.host.dataset.frames || 0) + 1;
  }

  dispose() {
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
