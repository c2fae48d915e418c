import type { ComponentChildren, JSX } from 'preact';
import type { ObjectKind, ObjectRef, SourceLine } from '../../debug-adapter/protocol/models/common';
import type { PanelFocus } from '../../debug-adapter/protocol/panel-messages';
import type { PanelId } from '../../debug-adapter/protocol/panels';
import { post } from './bridge';

const KINDS: Record<ObjectKind, { icon: string; meaning: string }> = {
  Untyped: { icon: 'package', meaning: 'Raw memory, from which objects are made' },
  Endpoint: { icon: 'arrow-swap', meaning: 'Where a sender and a receiver meet' },
  Notification: { icon: 'bell', meaning: 'A word of signal bits' },
  TCB: { icon: 'play-circle', meaning: 'A thread' },
  CNode: { icon: 'key', meaning: 'A table of capabilities' },
  VSpace: { icon: 'layers', meaning: 'An address space' },
  Frame: { icon: 'primitive-square', meaning: 'A piece of physical memory' },
  IrqHandler: { icon: 'zap', meaning: 'An interrupt line' },
  IoPort: { icon: 'plug', meaning: 'A range of I/O ports' },
  SchedContext: { icon: 'watch', meaning: 'A budget of CPU time' },
  MemoryObject: { icon: 'database', meaning: 'Pages that address spaces can map' },
};

export function Icon({ name }: { name: string }): JSX.Element {
  return <span class={`codicon codicon-${name}`} aria-hidden="true" />;
}

export function ObjectChip({ object }: { object: ObjectRef }): JSX.Element {
  const { icon, meaning } = KINDS[object.kind];
  return (
    <span class="chip" data-kind={object.kind} title={`${meaning} (object ${object.id})`}>
      <Icon name={icon} />
      <span class="chip-kind">{object.kind}</span>
      {object.name !== undefined && <bdi class="chip-name">{object.name}</bdi>}
    </span>
  );
}

interface LinkProps {
  onFollow(): void;
  title?: string;
  children: ComponentChildren;
}

export function Link({ onFollow, title, children }: LinkProps): JSX.Element {
  const follow = (event: Event): void => {
    event.stopPropagation();
    onFollow();
  };
  return (
    <button class="link" title={title} onClick={follow}>
      {children}
    </button>
  );
}

interface PanelLinkProps {
  panel: PanelId;
  focus: PanelFocus;
  children: ComponentChildren;
}

export function PanelLink({ panel, focus, children }: PanelLinkProps): JSX.Element {
  return <Link onFollow={() => post({ kernite: 'openPanel', panel, focus })}>{children}</Link>;
}

export function SourceLink({ source }: { source: SourceLine }): JSX.Element {
  return (
    <Link title={source.file} onFollow={() => post({ kernite: 'openSource', source })}>
      {source.file.split(/[\\/]/).at(-1)}:{source.line}
    </Link>
  );
}

/** Marks what differs from the last stop, in a word as well as a colour. */
export function ChangeMark({
  change,
}: {
  change?: 'new' | 'changed' | 'gone';
}): JSX.Element | null {
  if (change === undefined) return null;
  return (
    <span class="change" data-change={change} title="Since the last stop">
      {change}
    </span>
  );
}

export function Problem({ children }: { children: ComponentChildren }): JSX.Element {
  return (
    <p class="problem" role="status">
      <Icon name="warning" />
      <span>{children}</span>
    </p>
  );
}

interface CheckboxProps {
  label: string;
  checked: boolean;
  onToggle(checked: boolean): void;
}

export function Checkbox({ label, checked, onToggle }: CheckboxProps): JSX.Element {
  return (
    <label class="checkbox">
      <input type="checkbox" checked={checked} onChange={() => onToggle(!checked)} />
      {label}
    </label>
  );
}

interface IconButtonProps {
  icon: string;
  label: string;
  onPress(): void;
}

export function IconButton({ icon, label, onPress }: IconButtonProps): JSX.Element {
  return (
    <button class="icon-button" title={label} aria-label={label} onClick={onPress}>
      <Icon name={icon} />
    </button>
  );
}
