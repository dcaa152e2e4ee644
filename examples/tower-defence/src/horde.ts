import { Crowd, type Exit, type Spline } from 'arcbake/runtime';
import { Particle, ParticleContainer, type Texture } from 'pixi.js';
import { shareOf, widthOf } from './roads.js';

export const ENEMIES = 5000;

const TINTS = ['#7b2d8e', '#b5304b', '#3d348b', '#d1495b'];

/** At a road's end there is only the way on. Elsewhere, each branch takes its share. */
const chooseWay = (exits: readonly Exit[], road: Spline): Exit | undefined =>
  exits.find((exit) => exit.distance === road.length || Math.random() < shareOf(exit.to));

/** The enemies. One that falls or gets through goes back to the start, so there are always as many. */
export class Horde extends ParticleContainer {
  escaped = 0;
  /** x, y and heading for each. */
  readonly places = new Float32Array(3 * ENEMIES);
  readonly crowd: Crowd = new Crowd({
    onFork: (exits, enemy) => chooseWay(exits, this.crowd.getSpline(enemy)),
    onEnd: (enemy) => {
      this.escaped++;
      this.sendBack(enemy);
    },
  });

  constructor(
    private readonly entrance: Spline,
    texture: Texture,
  ) {
    super({ dynamicProperties: { position: true, rotation: true } });
    for (let enemy = 0; enemy < ENEMIES; enemy++) {
      const offset = (Math.random() - 0.5) * (widthOf(entrance) - 8);
      this.crowd.add(entrance, { speed: 30 + 30 * Math.random(), offset });
      this.addParticle(new Particle({ texture, anchorX: 0.5, anchorY: 0.5, tint: TINTS[enemy % TINTS.length] }));
    }
  }

  /** Starts the game with the roads already full, by giving each enemy the head start that it would have had. */
  spreadOut(): void {
    const speeds = Array.from({ length: ENEMIES }, (_, enemy) => this.crowd.getSpeed(enemy));
    for (const enemy of speeds.keys()) this.crowd.setSpeed(enemy, 0.9 * this.entrance.length * Math.random());
    this.crowd.advance(1);
    for (const [enemy, speed] of speeds.entries()) this.crowd.setSpeed(enemy, speed);
  }

  sendBack(enemy: number): void {
    this.crowd.setSpline(enemy, this.entrance, 0);
  }

  advance(seconds: number): void {
    this.crowd.advance(seconds);
    const places = this.crowd.sprites(this.places);
    this.particleChildren.forEach((particle, enemy) => {
      particle.x = places[3 * enemy];
      particle.y = places[3 * enemy + 1];
      particle.rotation = places[3 * enemy + 2];
    });
  }
}
