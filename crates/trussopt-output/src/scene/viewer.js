const canvas = document.getElementById("view");
const pen = canvas.getContext("2d");
const { nodes, members } = JSON.parse(document.getElementById("scene").textContent);
const extreme = (pick, axis) => nodes.reduce((value, { at }) => pick(value, at[axis]), nodes[0].at[axis]);
const centre = [0, 1, 2].map((axis) => (extreme(Math.min, axis) + extreme(Math.max, axis)) / 2);
const offsets = nodes.map(({ at }) => at.map((value, axis) => value - centre[axis]));
const scale = (0.48 * canvas.height) / offsets.reduce((radius, at) => Math.max(radius, Math.hypot(...at)), 0);
const boldest = Math.min(9, Math.max(2.5, 200 / Math.sqrt(members.length)));
let turn = 0.5;
let tilt = 0.45;

function draw() {
  const points = offsets.map(([x, y, z]) => {
    const across = x * Math.cos(turn) + y * Math.sin(turn);
    const away = y * Math.cos(turn) - x * Math.sin(turn);
    const up = z * Math.cos(tilt) + away * Math.sin(tilt);
    return [canvas.width / 2 + scale * across, canvas.height / 2 - scale * up, away * Math.cos(tilt) - z * Math.sin(tilt)];
  });
  const depth = ({ ends: [from, to] }) => points[from][2] + points[to][2];
  pen.clearRect(0, 0, canvas.width, canvas.height);
  pen.lineCap = "round";
  for (const { ends, color, width } of members.sort((a, b) => depth(b) - depth(a))) {
    pen.strokeStyle = color;
    pen.lineWidth = boldest * (0.2 + 0.8 * width);
    pen.beginPath();
    ends.forEach((end) => pen.lineTo(points[end][0], points[end][1]));
    pen.stroke();
  }
  pen.fillStyle = "#26303b";
  points.forEach(([x, y], node) => nodes[node].supports.length > 0 && pen.fillRect(x - 9, y - 9, 18, 18));
}

function rotate(right, down) {
  turn -= right;
  tilt = Math.max(-Math.PI / 2, Math.min(Math.PI / 2, tilt + down));
  draw();
}

canvas.onpointerdown = (event) => canvas.setPointerCapture(event.pointerId);
canvas.onpointermove = (event) => event.buttons && rotate(event.movementX / 150, event.movementY / 150);
canvas.onkeydown = (event) => {
  const step = { ArrowLeft: [-0.1, 0], ArrowRight: [0.1, 0], ArrowUp: [0, -0.1], ArrowDown: [0, 0.1] }[event.key];
  if (step) {
    event.preventDefault();
    rotate(...step);
  }
};
draw();
