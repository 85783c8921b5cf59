import type { Schemas } from "@maquette/sdk";
import { Facts, Table } from "../ui/data";
import { bytes, count, words } from "../ui/format";
import { Load } from "../ui/Load";
import { Badges, Notice, Status } from "../ui/Notice";
import { Card } from "../ui/Page";
import { type Inspection, type RankLimit, useInspection } from "./reports";

const yesNo = (value: boolean) => (value ? "Yes" : "No");
const named = ({ name }: { name: string }) => name || <span class="soft">Unnamed</span>;

export function InspectionTab({ avatar }: { avatar: Schemas["Asset"] }) {
  return <Load of={useInspection(avatar)}>{(report) => <Report {...report} />}</Load>;
}

function Report(report: Inspection) {
  const { counts, rig, rank, license } = report;
  return (
    <div class="stack">
      <Facts
        large
        of={{
          Triangles: counts.triangles,
          Vertices: counts.vertices,
          "Draw calls": counts.draw_calls,
          Joints: counts.joints,
          "Morph targets": counts.morph_targets,
          "Texture memory": bytes(report.texture_memory_bytes),
        }}
      />
      {report.suggestions.map(({ code, message }) => (
        <Notice key={code} tone="warn">
          {message}
        </Notice>
      ))}
      <div class="columns level">
        <Card title="File">
          <Facts
            of={{
              Format: `${report.format.toUpperCase()} ${report.vrm_version ?? ""}`,
              "Made with": report.generator,
              Dimensions: report.bounds && `${report.bounds.size.map((side) => side.toFixed(2)).join(" × ")} m`,
              Meshes: counts.meshes,
            }}
          />
          <Badges of={report.extensions} />
        </Card>
        <Card title="Rig and face">
          <Facts
            of={{
              Skeleton: rig.type === "vrm" ? "VRM" : words(rig.type),
              Humanoid: yesNo(rig.humanoid),
              "Mapped bones": Object.keys(rig.bones).length,
              "Lip sync": yesNo(report.lip_sync),
            }}
          />
          <Badges of={report.expressions} />
        </Card>
        <Card title="Performance rank" lead="An estimate of VRChat's. The worst figure decides.">
          <Rank device="PC" rank={rank.pc} limits={rank.pc_limited_by} />
          <Rank device="Mobile" rank={rank.mobile} limits={rank.mobile_limited_by} />
        </Card>
      </div>
      {license && (
        <Card title="Licence" lead={license.name}>
          <Facts
            of={{
              Authors: license.authors.join(", "),
              "May be passed on": yesNo(license.allow_redistribution),
              "Credit required": yesNo(license.credit_required),
              "Commercial use": words(license.commercial_usage),
            }}
          />
        </Card>
      )}
      {report.animations.length > 0 && (
        <Card title="Clips">
          <Table
            dense
            rows={report.animations}
            columns={{
              Name: named,
              Length: (clip) => `${clip.duration.toFixed(2)} s`,
              Channels: (clip) => count(clip.channels),
            }}
          />
        </Card>
      )}
      {report.materials.length > 0 && (
        <Card title="Materials">
          <Table
            dense
            rows={report.materials}
            columns={{
              Name: named,
              Shading: ({ type }) => ({ pbr: "PBR", mtoon: "MToon" })[type] ?? words(type),
              Alpha: (material) => words(material.alpha_mode.toLowerCase()),
              Textures: (material) => material.textures.length,
            }}
          />
        </Card>
      )}
      {report.textures.length > 0 && (
        <Card title="Textures">
          <Table
            rows={report.textures}
            columns={{
              Name: named,
              Type: (texture) => texture.mime_type,
              Pixels: (texture) => `${texture.width} × ${texture.height}`,
              "In the file": (texture) => bytes(texture.bytes),
              "On the GPU": (texture) => bytes(texture.gpu_bytes),
            }}
          />
        </Card>
      )}
    </div>
  );
}

function Rank({ device, rank, limits }: { device: string; rank: string; limits: RankLimit[] }) {
  return (
    <div class="stack tight">
      <Facts of={{ [device]: <Status of={rank} /> }} />
      {limits.map(({ figure, value, limit, reaches }) => (
        <small key={figure}>
          {words(figure)}: {count(value)}. At {count(limit)} it would be {words(reaches).toLowerCase()}.
        </small>
      ))}
    </div>
  );
}
