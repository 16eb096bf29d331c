import type { Task } from '@treadle/core';
import type { DefaultProject } from '@treadle/core/host';

/** A task or a project. */
export type Subject = Task | DefaultProject;

/** Carries the reason why one thing is affected to all that rests on it. The first reason for each stays. */
export class ReasonGraph {
  readonly #reasons = new Map<Subject, string>();
  readonly #followers = new Map<Subject, [follower: Subject, reason: string | undefined][]>();

  reasonFor(subject: Subject): string | undefined {
    return this.#reasons.get(subject);
  }

  /** Without a reason of its own, the follower takes over that of the source. */
  link(source: Subject, follower: Subject, reason?: string): void {
    const followers = this.#followers.get(source) ?? [];
    this.#followers.set(source, followers);
    followers.push([follower, reason]);
    const given = this.#reasons.get(source);
    if (given) this.mark(follower, reason ?? given);
  }

  leadsTo(source: Subject, follower: Subject): boolean {
    const reached = new Set([source]);
    for (const subject of reached) {
      if (subject === follower) return true;
      for (const [next] of this.#followers.get(subject) ?? []) reached.add(next);
    }
    return false;
  }

  mark(subject: Subject, reason: string): void {
    this.markAll([[subject, reason]]);
  }

  /** Each of these keeps the reason that is given here, even if it follows another of them. */
  markAll(marks: Iterable<readonly [Subject, string]>): void {
    const queue = [...marks];
    for (const [next, why] of queue) {
      if (this.#reasons.has(next)) continue;
      this.#reasons.set(next, why);
      for (const [follower, own] of this.#followers.get(next) ?? []) queue.push([follower, own ?? why]);
    }
  }
}
