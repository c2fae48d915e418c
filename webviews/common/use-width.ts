import { useCallback, useRef, useState } from 'preact/hooks';

/** The width of the element that is given the returned ref. */
export function useWidth(): [number, (element: Element | null) => void] {
  const [width, setWidth] = useState(0);
  const observer = useRef<ResizeObserver | undefined>(undefined);
  const watch = useCallback((element: Element | null) => {
    observer.current?.disconnect();
    if (!element) return;
    observer.current = new ResizeObserver(() => setWidth(element.clientWidth));
    observer.current.observe(element);
  }, []);
  return [width, watch];
}
