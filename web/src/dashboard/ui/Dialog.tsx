import { signal } from "@preact/signals";
import { Trash2, X } from "lucide";
import type { ComponentChildren } from "preact";
import { useId, useLayoutEffect, useRef, useState } from "preact/hooks";
import { ActionButton, Button } from "./Button";
import { Text } from "./fields";
import { Form, type FormProps } from "./Form";
import { Notice } from "./Notice";
import { Snippet } from "./Snippet";

interface Shown {
  title: string;
  content: ComponentChildren;
  onClose?: () => void;
}

const stack = signal<Shown[]>([]);

/** Opens a modal dialog above any that is open. The browser traps the focus, and gives it back. */
export function openDialog(
  title: string,
  content: (close: () => void) => ComponentChildren,
  onClose?: () => void,
): void {
  const shown: Shown = { title, content: content(() => closeDialog(shown)), onClose };
  stack.value = [...stack.peek(), shown];
}

function closeDialog(shown: Shown): void {
  stack.value = stack.peek().filter((other) => other !== shown);
  shown.onClose?.();
}

export const closeDialogs = () => stack.peek().forEach(closeDialog);

function Dialog({ shown }: { shown: Shown }) {
  const dialog = useRef<HTMLDialogElement>(null);
  const id = useId();
  useLayoutEffect(() => {
    const element = dialog.current;
    element?.showModal();
    // On the close button, one Enter too many would throw away a secret that is shown only once.
    element?.querySelector<HTMLElement>("input, select, textarea, .snippet button")?.focus();
    return () => {
      element?.close();
      // What opened it may be gone, as the button of a deleted row is.
      setTimeout(
        () =>
          document.activeElement === document.body && document.querySelector("main")?.focus({ preventScroll: true }),
      );
    };
  }, []);
  return (
    <dialog ref={dialog} aria-labelledby={id} onClose={() => closeDialog(shown)}>
      <div class="stack">
        <header>
          <h2 id={id}>{shown.title}</h2>
          <Button look="quiet" icon={X} label="Close" onClick={() => closeDialog(shown)} />
        </header>
        {shown.content}
      </div>
    </dialog>
  );
}

export function Dialogs() {
  return (
    <>
      {stack.value.map((shown) => (
        <Dialog key={shown} shown={shown} />
      ))}
    </>
  );
}

/** The form of a dialog, which closes it once the action has worked. */
export function DialogForm({ close, action, ...rest }: FormProps & { close: () => void }) {
  const act = async () => {
    await action();
    close();
  };
  return <Form {...rest} action={act} onCancel={close} />;
}

type Naming = { verb: string; first: string; save: (name: string) => Promise<unknown> };

function NameForm({ close, verb, first, save }: Naming & { close: () => void }) {
  const [name, setName] = useState(first);
  return (
    <DialogForm close={close} verb={verb} action={() => save(name)}>
      <Text label="Name" required maxLength={100} value={name} onChange={setName} />
    </DialogForm>
  );
}

export function askName(title: string, verb: string, first: string, save: Naming["save"]): void {
  openDialog(title, (close) => <NameForm close={close} verb={verb} first={first} save={save} />);
}

export function confirmed(title: string, text: string, verb: string): Promise<boolean> {
  return new Promise((resolve) => {
    const content = (close: () => void) => (
      <>
        <p class="soft">{text}</p>
        <div class="row end">
          <Button onClick={close}>Cancel</Button>
          <Button
            look="destroy"
            onClick={() => {
              resolve(true);
              close();
            }}
          >
            {verb}
          </Button>
        </div>
      </>
    );
    openDialog(title, content, () => resolve(false));
  });
}

/** Asks, then does something that cannot be undone. */
export function RemoveButton(props: {
  verb?: string;
  name: string;
  consequence: string;
  action: () => unknown;
  worded?: boolean;
}) {
  const { verb = "Delete", name } = props;
  const remove = async () => (await confirmed(`${verb} ${name}?`, props.consequence, verb)) && props.action();
  return (
    <ActionButton look={props.worded ? "danger" : "quiet"} icon={Trash2} label={`${verb} ${name}`} action={remove}>
      {props.worded && verb}
    </ActionButton>
  );
}

/** Shows something that the server gives only once. */
export function showSecret(title: string, label: string, secret: string, more?: ComponentChildren): void {
  openDialog(title, (close) => (
    <>
      <Notice tone="warn">Copy it now. It will not be shown again.</Notice>
      <Snippet label={label} text={secret} />
      {more}
      <div class="row end">
        <Button look="primary" onClick={close}>
          Done
        </Button>
      </div>
    </>
  ));
}
