import { CloudUpload, FolderOpen } from "lucide";
import { useLocation } from "preact-iso";
import { useRef, useState } from "preact/hooks";
import { Playground } from "../avatars/Playground";
import { UploadStatus, useUpload } from "../avatars/upload";
import { type Opened, openFiles } from "../files/open";
import { explain } from "../state/api";
import { atLeast, user } from "../state/session";
import { STARTER } from "../state/shared";
import { Button } from "../ui/Button";
import { Bar } from "../ui/data";
import { Dropzone, useWindowDrop } from "../ui/Dropzone";
import { bytes } from "../ui/format";
import { Notice } from "../ui/Notice";
import { Card, Page } from "../ui/Page";

interface Showing extends Opened {
  /** The latest drop. */
  files: File[];
  /** Changes with the body. */
  serial: number;
  /** The name of the body on which a dropped animation plays. */
  dancer?: string;
}

const THE_STARTER: Showing = { name: "The starter avatar", warnings: [], files: [], serial: 0 };

/** Shows files from the user's device. Nothing is sent unless they save it. */
export function ViewerPage() {
  const [showing, setShowing] = useState<Showing>();
  const [reading, setReading] = useState<{ busy?: boolean; error?: unknown }>({});
  const drops = useRef(0);

  async function open(files: File[]) {
    const serial = ++drops.current;
    setReading({ busy: true });
    try {
      const opened = { ...(await openFiles(files)), files, serial };
      if (serial !== drops.current) return;
      setShowing((before) => {
        if (opened.body) return opened;
        const dancer = before?.body ? (before.dancer ?? before.name) : "the starter avatar";
        return { ...opened, body: before?.body, serial: before?.serial ?? serial, dancer };
      });
      setReading({});
    } catch (error) {
      if (serial === drops.current) setReading({ error });
    }
  }

  useWindowDrop((files) => void open(files));

  return (
    <Page
      title="Viewer"
      lead="Look at a 3D model or an animation in your browser. The file stays on your device."
      actions={
        showing && (
          <Button icon={FolderOpen} onClick={() => setShowing(undefined)}>
            Open another
          </Button>
        )
      }
    >
      {reading.error !== undefined && <Notice tone="bad">{explain(reading.error)}</Notice>}
      {reading.busy && <Bar label="Reading the file" />}
      {showing ? (
        <Playground
          key={showing.serial}
          source={showing.body}
          avatarId={showing.body ? undefined : STARTER}
          clip={showing.clip}
          counted={!showing.dancer}
        >
          <About key={showing.files} {...showing} />
        </Playground>
      ) : (
        <div class="stage">
          <div class="stack">
            <Dropzone
              multiple
              title="Drop a model here, or choose one"
              hint="GLB, VRM, VRMA, FBX or ZIP, or a glTF with its files or folder"
              onFiles={(files) => void open(files)}
            />
            <Button onClick={() => setShowing(THE_STARTER)}>No file at hand? Try the starter avatar</Button>
          </div>
        </div>
      )}
    </Page>
  );
}

function About({ name, files, warnings, dancer }: Showing) {
  const { route } = useLocation();
  const kind = dancer ? "animation" : "avatar";
  const upload = useUpload(({ id }) => route(dancer ? "/dashboard/animations" : `/dashboard/avatars/${id}`), { kind });
  const size = bytes(files.reduce((sum, file) => sum + file.size, 0));
  return (
    <Card title={name} lead={files.length > 0 && (dancer ? `${size}, played on ${dancer}` : size)}>
      {warnings.map((warning) => (
        <Notice key={warning} tone="warn">
          {warning}
        </Notice>
      ))}
      {files.length > 0 && atLeast("editor") && !upload.busy && (
        <Button look="primary" icon={CloudUpload} onClick={() => upload.start(files)}>
          Save to my {kind}s
        </Button>
      )}
      <UploadStatus of={upload} />
      {!user.value && (
        <p class="small soft">
          <a href="/register">Create an account</a> to validate, render, optimize and embed it.
        </p>
      )}
    </Card>
  );
}
