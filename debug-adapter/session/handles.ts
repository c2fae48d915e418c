/**
 * Numbers that stand for frames or variables during one stop. They are never reused, so a request
 * that arrives late is refused and cannot be answered about something else.
 */
export class Handles<T> {
  private readonly items = new Map<number, T>();
  private next = 1;

  add(item: T): number {
    this.items.set(this.next, item);
    return this.next++;
  }

  get(handle: number): T | undefined {
    return this.items.get(handle);
  }

  clear(): void {
    this.items.clear();
  }
}
