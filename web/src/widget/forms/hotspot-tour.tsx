import { useLayoutEffect, useRef, useState } from "preact/hooks";
import type { Agent3DElement, Point, View } from "../../element";
import { IconButton, Pager } from "../controls";
import { useStageEvent } from "../stage";
import { pointOf, type FormProps, type Hotspot } from "../types";

type Camera = NonNullable<ReturnType<Agent3DElement["getView"]>>;

const CLOSER = 0.65;

const titleOf = (stop: Hotspot, index: number) => stop.title?.trim() || `Stop ${index + 1}`;

/** The angle of a point about the upright through `centre`. */
const bearing = (point: Point, centre: Point) => Math.atan2(point[0] - centre[0], point[2] - centre[2]);

/**
 * Looks at a point from its own side of the model. The middle of a model with a tail or a sword is not that of its
 * body, so it is the first view that tells which points are on the far side.
 */
function viewOf(point: Point, { position, target }: Camera, hidden: boolean): View {
  const distance = Math.hypot(position[0] - target[0], position[1] - target[1], position[2] - target[2]);
  const front = bearing(position, target);
  const offAxis = Math.hypot(point[0] - target[0], point[2] - target[2]) > 0.01 * distance;
  const aside = offAxis ? bearing(point, target) - front : 0;
  const angle = front + (!hidden ? 0.6 * Math.sin(aside) : Math.cos(aside) < 0.3 ? aside : Math.PI);
  const reach = CLOSER * distance;
  return {
    target: point,
    position: [point[0] + reach * Math.sin(angle), point[1] + 0.12 * reach, point[2] + reach * Math.cos(angle)],
  };
}

export function HotspotTour({ widget, stage, model }: FormProps) {
  const stops = widget.config.hotspots ?? [];
  const [at, setAt] = useState<number | null>(null);
  const markers = useRef<HTMLDivElement>(null);
  const card = useRef<HTMLElement>(null);
  const home = useRef<{ camera: Camera; hidden: boolean[] } | null>(null);
  const stop = at === null ? undefined : stops[at];

  // Every frame moves the markers, so this goes round the renderer of the rest.
  function place() {
    markers.current?.querySelectorAll("button").forEach((marker, index) => {
      const spot = stops[index] && stage.project(pointOf(stops[index]));
      marker.hidden = !spot?.visible;
      // The stop that is being read about stays, whatever is before it.
      marker.classList.toggle("behind", !!spot?.occluded && index !== at);
      if (spot) marker.style.translate = `${spot.x}px ${spot.y}px`;
    });
  }
  useStageEvent(stage, "agent:frame", place);
  useLayoutEffect(place);
  useLayoutEffect(() => {
    home.current = null;
  }, [model, stops.map(pointOf).join()]);

  function go(to: number | null) {
    const next = to === null ? undefined : stops[to];
    const camera = stage.getView();
    home.current ??= camera && { camera, hidden: stops.map((each) => !!stage.project(pointOf(each))?.occluded) };
    setAt(to);
    if (home.current) void stage.setView(next && viewOf(pointOf(next), home.current.camera, !!home.current.hidden[to!]));
    // The button that was pressed is about to go.
    if (!next || !stop) card.current?.focus({ preventScroll: true });
  }

  return (
    <>
      <div class="markers" ref={markers}>
        {stops.map((each, index) => (
          <button
            type="button"
            key={index}
            aria-label={`${index + 1}. ${titleOf(each, index)}`}
            aria-pressed={index === at}
            onClick={() => go(index === at ? null : index)}
          >
            {index + 1}
          </button>
        ))}
      </div>
      {stops.length > 0 && (
        <section
          class="note"
          aria-label="Tour"
          tabIndex={-1}
          ref={card}
          onKeyDown={(event) => event.key === "Escape" && go(null)}
        >
          <div aria-live="polite">
            {stop && at !== null && (
              <div class="words" tabIndex={0}>
                <h2 dir="auto">{titleOf(stop, at)}</h2>
                {stop.text && <p dir="auto">{stop.text}</p>}
              </div>
            )}
          </div>
          {stop && at !== null ? (
            <footer>
              <Pager at={at} count={stops.length} noun="stop" onTurn={go} />
              <IconButton icon="close" label="End the tour" onPress={() => go(null)} />
            </footer>
          ) : (
            <button type="button" class="start" onClick={() => go(0)}>
              Start the tour
            </button>
          )}
        </section>
      )}
    </>
  );
}
