import { Axis, Vector } from "./vector.ts";

const STEP = 1e-4;

export function compute(): string {
  let [place, speed] = [new Vector(1, 0.5), new Vector(0.1, 0.9)];
  for (let i = 0; i < 20e6; i++) {
    const distance = Math.sqrt(place.along(Axis.X) ** 2 + place.along(Axis.Y) ** 2);
    speed = speed.plus(place, -STEP / (distance * distance * distance));
    place = place.plus(speed, STEP);
  }
  return place.x.toFixed(6);
}
