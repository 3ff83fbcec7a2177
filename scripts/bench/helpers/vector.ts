export enum Axis {
  X,
  Y,
}

export class Vector {
  constructor(readonly x: number, readonly y: number) {}

  plus(other: Vector, scale: number): Vector {
    return new Vector(this.x + other.x * scale, this.y + other.y * scale);
  }

  along(axis: Axis): number {
    return axis === Axis.X ? this.x : this.y;
  }
}
