"use strict";
// Steps through the frames that animations.py writes. It works out no motion of its own.
const FRAMES_A_SECOND = 50;
const STEEL = "#b9c3cd", EDGE = "#1c2630";
const EDGES_AHEAD = 10; // stretches: more than a wire is wide, and less than a turn

function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

// A play button, a slider and what it reads. `show(frame)` draws a frame, and returns its readings, the slider's first.
class Player {
  constructor(show) {
    this.show = show;
    this.button = element("button", { type: "button", className: "play", onclick: () => this.playing ? this.pause() : this.play() }, "Play");
    this.slider = element("input", { type: "range", className: "frame", min: 0, step: 1 });
    this.slider.oninput = () => { this.pause(); this.go(+this.slider.value); };
    this.name = element("span");
    this.bar = element("div", { className: "controls player" }, this.button, element("label", {}, this.name, this.slider));
    this.readout = element("div", { className: "readings" });
  }

  load(name, count) {
    this.name.textContent = name;
    this.slider.max = count - 1;
    this.count = count;
  }

  go(frame) {
    this.slider.value = this.frame = frame;
    const readings = this.show(frame);
    this.slider.setAttribute("aria-valuetext", readings[0].text);
    this.readout.replaceChildren(...readings.map(({ label, text }) => element("span", {}, element("small", {}, label), element("b", {}, text))));
  }

  play() {
    const first = this.frame, start = performance.now();
    const step = () => {
      if (!this.bar.isConnected) return this.pause();
      this.go((first + Math.floor((performance.now() - start) / 1000 * FRAMES_A_SECOND)) % this.count);
      this.playing = requestAnimationFrame(step);
    };
    this.button.textContent = "Pause";
    step();
  }

  pause() {
    cancelAnimationFrame(this.playing);
    this.playing = 0;
    this.button.textContent = "Play";
  }
}

// Returns a function that draws a frame, between the two poses that it lies between.
function strandIn(group) {
  const { radii, angles, x, y, shades, poses, width, colours } = JSON.parse(group.dataset.strand);
  const stroke = (colour, thickness) => {
    const path = document.createElementNS(group.namespaceURI, "path");
    Object.assign(path.style, { stroke: colour, strokeWidth: thickness, strokeLinecap: "round" });
    return path;
  };
  // Each stretch has a dark edge, to stand out from the coils behind it. The edges keep ahead, so as to cover no neighbour.
  const inside = width - Math.min(width / 4, 1.5);
  const stretches = shades[0].map(() => [stroke(EDGE, width), stroke(STEEL, inside)]);
  for (let k = 0; k < stretches.length + EDGES_AHEAD; k++) {
    group.append(...[stretches[k]?.[0], stretches[k - EDGES_AHEAD]?.[1]].filter(Boolean));
  }
  return (frame) => {
    const before = Math.floor(poses[frame]), after = Math.ceil(poses[frame]), share = poses[frame] - before;
    const mixed = (rows, k) => rows[before][k] + share * (rows[after][k] - rows[before][k]);
    const points = radii[0].map((_, k) => {
      const radius = mixed(radii, k), angle = mixed(angles, k);
      return `${mixed(x, k) + radius * Math.cos(angle)} ${mixed(y, k) + radius * Math.sin(angle)}`;
    });
    stretches.forEach((paths, k) => {
      for (const path of paths) path.setAttribute("d", `M${points[k]}L${points[k + 1]}`);
      paths[1].style.stroke = colours[Math.min(Math.floor(mixed(shades, k)), colours.length - 1)] ?? STEEL;
    });
  };
}

function moverIn(group) {
  const moves = JSON.parse(group.dataset.moves);
  return (frame) => {
    const [x, y, turn] = moves[frame];
    group.setAttribute("transform", `translate(${x} ${y}) rotate(${turn})`);
  };
}

class Motion {
  constructor(host) {
    this.takes = [...host.querySelectorAll(".take")].map((node) => ({ node, ...JSON.parse(node.querySelector("script").textContent) }));
    this.player = new Player((frame) => this.show(frame));
    if (this.takes.length > 1) {
      const choice = element("select", { oninput: () => this.choose(choice.selectedIndex) }, ...this.takes.map(({ name }) => element("option", {}, name)));
      this.player.bar.append(element("label", {}, "Run", choice));
    }
    host.querySelector(".caption").before(this.player.readout, this.player.bar);
    this.choose(0);
  }

  choose(index) {
    const take = this.take = this.takes[index];
    for (const { node } of this.takes) node.classList.toggle("shown", node === take.node);
    take.actors ||= [...[...take.node.querySelectorAll("[data-moves]")].map(moverIn), ...[...take.node.querySelectorAll("[data-strand]")].map(strandIn)];
    this.player.load(take.readings[0].label, take.readings[0].texts.length);
    this.rest();
  }

  rest() {
    this.player.pause();
    this.player.go(this.take.still);
  }

  show(frame) {
    const { actors, readings, name } = this.take;
    for (const draw of actors) draw(frame);
    const read = readings.map(({ label, texts, unit }) => ({ label, text: `${texts[frame]}${unit === "°" ? "" : " "}${unit}`.trim() }));
    return name ? [...read, { label: "Run", text: name }] : read;
  }
}

function showMotions(root) {
  for (const host of root.querySelectorAll(".motion")) host.motion ||= new Motion(host);
}

addEventListener("beforeprint", () => document.querySelectorAll(".motion").forEach((host) => host.motion?.rest()));
