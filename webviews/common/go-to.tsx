import type { JSX } from 'preact';
import type { Moment } from '../../debug-adapter/protocol/models/common';
import { post } from './bridge';
import { useStatus } from './shell';
import { Link } from './widgets';

/** Takes the whole system to a point of its history. */
export function GoToLink({ moment }: { moment?: Moment }): JSX.Element | null {
  const { phase } = useStatus();
  if (!moment || phase !== 'stopped') return null;
  return <Link onFollow={() => post({ kernite: 'goTo', moment })}>Go to this moment</Link>;
}
