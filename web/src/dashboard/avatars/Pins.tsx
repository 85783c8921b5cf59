import type { Schemas } from "@maquette/sdk";
import { Pin } from "lucide";
import { api } from "../state/api";
import { useResource } from "../state/resource";
import { useConfig } from "../state/shared";
import { ActionButton } from "../ui/Button";
import { Table, Time } from "../ui/data";
import { confirmed } from "../ui/Dialog";
import { bytes } from "../ui/format";
import { Load } from "../ui/Load";
import { Card } from "../ui/Page";
import { toast } from "../ui/toast";
import { mindingLicense } from "./license";

const FOR_GOOD =
  "Anyone who learns its address can download the model and keep a copy. Deleting the avatar or making it private does not take that back.";

/** An avatar's copies on IPFS, where the instance has a way to pin. */
export function Pins({ avatar }: { avatar: Schemas["Asset"] }) {
  return useConfig().data?.ipfs_enabled ? <PinsCard avatar={avatar} /> : null;
}

function PinsCard({ avatar: { id, status } }: { avatar: Schemas["Asset"] }) {
  const list = useResource(["pins", id], () => api.listAvatarPins({ id }));
  async function pin() {
    if (!(await confirmed("Publish this model for good?", FOR_GOOD, "Pin to IPFS"))) return;
    await mindingLicense((body) => api.pinAvatar({ id, body }));
    list.reload();
    toast("Pinned.");
  }
  return (
    <Card
      title="IPFS"
      lead="A pinned model has an address that comes from its content, and needs no server of yours."
      actions={
        <ActionButton icon={Pin} disabled={status !== "ready"} action={pin}>
          Pin to IPFS
        </ActionButton>
      }
    >
      {list.data?.pins.length !== 0 && (
        <Load of={list}>
          {({ pins }) => (
            <Table
              rows={pins}
              columns={{
                Address: (it) => (
                  <>
                    <code>
                      {it.gateway_url ? (
                        <a href={it.gateway_url} target="_blank" rel="noreferrer">
                          {it.uri}
                        </a>
                      ) : (
                        it.uri
                      )}
                    </code>
                    <small>Version {it.version}</small>
                  </>
                ),
                Size: (it) => bytes(it.size_bytes),
                Pinned: (it) => <Time of={it.pinned_at} />,
              }}
            />
          )}
        </Load>
      )}
    </Card>
  );
}
