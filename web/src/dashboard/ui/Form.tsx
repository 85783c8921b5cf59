import type { ComponentChildren } from "preact";
import { explain } from "../state/api";
import { useAction, useLeaveWarning } from "../state/hooks";
import { Button } from "./Button";
import { Notice } from "./Notice";

export interface FormProps {
  /** What its button says. */
  verb: string;
  action: () => unknown;
  /** Given for a form that edits something saved. */
  dirty?: boolean;
  readOnly?: boolean;
  wide?: boolean;
  /** What it does cannot be undone. */
  destructive?: boolean;
  /** Keeps the button in view, as happens anyway while the form is dirty. */
  pinned?: boolean;
  onCancel?: () => void;
  children: ComponentChildren;
}

/** Fields and a button. A refusal shows above the button, and what was typed stays. */
export function Form({ verb, action, dirty, readOnly, wide, destructive, pinned, onCancel, children }: FormProps) {
  const { busy, error, run } = useAction(true);
  useLeaveWarning(dirty === true);
  const usual = wide ? "primary large" : dirty === false && !pinned ? undefined : "primary";
  const submit = (event: Event) => {
    event.preventDefault();
    void run(action);
  };
  return (
    <form class="stack" onSubmit={submit}>
      <fieldset class="stack" disabled={readOnly}>
        {children}
      </fieldset>
      {!readOnly && (
        <div class={dirty || pinned ? "stack tight save-bar" : "stack"}>
          {error !== undefined && <Notice tone="bad">{explain(error)}</Notice>}
          <div class={wide ? "stack" : "row end"}>
            {dirty && <small class="grow">Unsaved changes</small>}
            {onCancel && <Button onClick={onCancel}>Cancel</Button>}
            <Button submit look={destructive ? "destroy" : usual} busy={busy}>
              {verb}
            </Button>
          </div>
        </div>
      )}
    </form>
  );
}
