// An avatar's saved appearance, and the same as it is typed: numbers as text, and angles in degrees.

interface Accessory {
  avatar_id: string;
  bone?: string;
  position?: number[];
  rotation?: number[];
  scale?: number;
}

type Appearance = Partial<Record<"hair_color" | "skin_color" | "eye_color", string>> & { accessories?: Accessory[] };

export type Worn = ReturnType<typeof wornOf>;
type Typed = ReturnType<typeof asTyped>;

const DEGREE = Math.PI / 180;

export function wornOf({ avatar_id, bone, position, rotation, scale }: Accessory) {
  return {
    avatar_id,
    bone: bone ?? "head",
    position: (position ?? [0, 0, 0]).map(String),
    rotation: (rotation ?? [0, 0, 0]).map((radians) => String(Number((radians / DEGREE).toFixed(3)))),
    scale: String(scale ?? 1),
  };
}

export function asTyped(saved: unknown) {
  const { hair_color, skin_color, eye_color, accessories } = (saved ?? {}) as Appearance;
  return {
    hair: hair_color ?? "",
    skin: skin_color ?? "",
    eyes: eye_color ?? "",
    worn: (accessories ?? []).map(wornOf),
  };
}

export function appearanceOf({ hair, skin, eyes, worn }: Typed): Appearance {
  return {
    hair_color: hair || undefined,
    skin_color: skin || undefined,
    eye_color: eyes || undefined,
    accessories: worn.map((it) => ({
      avatar_id: it.avatar_id,
      bone: it.bone.trim() || undefined,
      position: it.position.map(Number),
      rotation: it.rotation.map((degrees) => Number(degrees) * DEGREE),
      scale: Number(it.scale) || 1,
    })),
  };
}

/** The render parameters that show it in place of the saved one. A half-typed colour shows the model's own. */
export function previewOf(typed: Typed) {
  const colour = (text: string) => (CSS.supports("color", text) ? text : "none");
  return {
    hair_color: colour(typed.hair),
    skin_color: colour(typed.skin),
    eye_color: colour(typed.eyes),
    accessories: JSON.stringify(appearanceOf(typed).accessories),
  };
}
