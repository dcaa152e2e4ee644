import type { Race } from './race.js';

const KMH_PER_UNIT = 3.6;

const element = (id: string): HTMLElement => document.getElementById(id) as HTMLElement;

export function showScore({ lapTime, bestLap, streak, player }: Race): void {
  element('lap').textContent = String(player.follower.laps + 1);
  element('time').textContent = `${lapTime.toFixed(1)} s`;
  element('best').textContent = bestLap < Infinity ? `${bestLap.toFixed(1)} s` : '–';
  element('streak').textContent = String(streak);
  element('speed').textContent = (player.speed * KMH_PER_UNIT).toFixed(0);
}

export function announce(news: string): void {
  element('news').textContent = news;
  element('news').animate({ opacity: [1, 1, 0] }, 1500);
}
