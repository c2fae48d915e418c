/** The links that a member of a `Queue` carries, so that joining and leaving allocate nothing. */
export interface Queued<T extends Queued<T>> {
  queue: Queue<T> | null;
  next: T | null;
  previous: T | null;
}

/** First in, first out, with removal from the middle in constant time. */
export class Queue<T extends Queued<T>> {
  head: T | null = null;
  tail: T | null = null;

  push(member: T): void {
    member.queue = this;
    member.previous = this.tail;
    if (this.tail) this.tail.next = member;
    else this.head = member;
    this.tail = member;
  }

  remove(member: T): void {
    const { previous, next } = member;
    if (previous) previous.next = next;
    else this.head = next;
    if (next) next.previous = previous;
    else this.tail = previous;
    member.queue = member.next = member.previous = null;
  }

  toArray(): T[] {
    const members: T[] = [];
    for (let member = this.head; member; member = member.next) members.push(member);
    return members;
  }
}
