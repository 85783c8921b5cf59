import { api } from "../state/api";
import { useResource } from "../state/resource";
import { Button } from "../ui/Button";
import { Group } from "../ui/fields";
import { pickAvatar } from "./Library";

/** Reads the avatar that something wears, if it wears one. */
export const useWorn = (id: string | null | undefined) =>
  useResource(["avatar", id], async () => (id ? api.getAvatar({ id }) : null));

interface Props {
  label?: string;
  value: string | null;
  onChange: (id: string) => void;
}

/** A field whose value is an avatar's id. */
export function AvatarChoice({ label = "Avatar", value, onChange }: Props) {
  const { data: avatar, error } = useWorn(value);
  const missing = error === undefined ? "None chosen" : "An avatar that is no longer there";
  return (
    <Group label={label}>
      <div class="chosen">
        {avatar?.thumbnail_url && <img src={avatar.thumbnail_url} alt="" />}
        <bdi class={avatar ? "clip" : "clip soft"}>{avatar?.name ?? missing}</bdi>
        <Button
          label={value ? "Change the avatar" : "Choose an avatar"}
          onClick={() => pickAvatar(({ id }) => onChange(id))}
        >
          {value ? "Change" : "Choose"}
        </Button>
      </div>
    </Group>
  );
}
