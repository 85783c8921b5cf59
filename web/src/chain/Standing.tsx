import {
  amount,
  CAUTION,
  many,
  type Reputation,
  reputationOf,
  type Token,
  useReading,
  validationOf,
  type Validations,
  type Verdict,
} from "./verdicts";
import "./standing.css";

interface Tag {
  name: string;
  average: number;
  basis: string;
}

const MOST_TAGS = 5;

/** A token's reputation and validation, side by side. */
export function Standing({ token }: { token: Token }) {
  const reputation = useReading<Reputation>(token, "/reputation");
  const validations = useReading<Validations>(token, "/validations");
  return (
    <div class="standing" aria-busy={!reputation || !validations}>
      <Side
        title="Reputation"
        verdict={reputation && reputationOf(reputation.answer)}
        tags={reputation?.answer?.tags.map(({ tag1, tag2, average, count }) => ({
          name: [tag1, tag2].filter(Boolean).join(" · "),
          average,
          basis: many(count, "review"),
        }))}
      />
      <Side
        title="Validation"
        verdict={validations && validationOf(validations.answer)}
        tags={validations?.answer?.tags.map(({ tag, average, count }) => ({
          name: tag,
          average,
          basis: many(count, "check"),
        }))}
      />
      <small>{CAUTION}</small>
    </div>
  );
}

function Side({ title, verdict, tags = [] }: { title: string; verdict?: Verdict; tags?: Tag[] }) {
  return (
    <div role="group" aria-label={title}>
      <small>{title}</small>
      <strong>{verdict?.figure ?? "…"}</strong>
      <small>{verdict?.basis}</small>
      {tags.length > 0 && (
        <ul>
          {tags.slice(0, MOST_TAGS).map(({ name, average, basis }, index) => (
            <li key={index} title={`The average of ${basis}`}>
              <bdi>{name || "Untagged"}</bdi>
              <span>{amount(average)}</span>
            </li>
          ))}
        </ul>
      )}
    </div>
  );
}
