/** The replies that the page reads. */

interface Scene {
  id: string;
  method: string;
  model: string | null;
  modelSimulated: boolean;
  referenceTime: string;
  stepSeconds: number;
  nwp: { u: string; v: string; rh: string };
  rows: number;
  columns: number;
  cellKm: number;
  extent: { west: number; south: number; east: number; north: number };
  centre: Place;
  outline: Place[];
  arrows: { place: Place; kmPerHour: number; bearing: number }[];
  moments: Moment[];
}

interface Place {
  lat: number;
  lon: number;
}

/** An observed frame, with minutes of 0 or less, or a lead. */
interface Moment {
  index: number;
  minutes: number;
  time: string;
}

interface Legend {
  bands: { from: number; colour: string }[];
  warnings: string[];
}

interface PointSeries {
  covered: boolean;
  rain: { starts: string; peaks: string; peakMmPerHour: number; ends: string | null } | null;
  inflowFrom: string | null;
  observed: { time: string; mmPerHour: number | null }[];
  forecasts: {
    leadMinutes: number;
    validTime: string;
    mmPerHour: number;
    mm: number;
    inflow: boolean;
  }[];
}

interface Amount {
  mean: number;
  max: number;
}

interface CatchmentRain {
  name: string;
  uncoveredShare: number;
  observed: { minutes: number; mm: Amount | null };
  forecasts: { validTime: string; mm: Amount | null; inflowShare: number }[];
}

interface Alert {
  measure: string;
  threshold: number;
  passedAt: string;
  observed: boolean;
  peak: number;
  minutes: number | null;
  chance: number | null;
  belowSince: string | null;
}

/** A one-off catchment has no thresholds, and so no status. */
interface Area {
  geometry: GeoJSON.Geometry;
  properties: {
    name: string;
    status?: "alert" | "clear" | "unknown";
    reason?: string | null;
    alerts?: Alert[];
    warnings?: string[];
    rain: CatchmentRain | null;
  };
}

interface StormCell {
  kind: "cell";
  firstSeen: string;
  areaKm2: number;
  maxDbz: number;
  kmPerHour: number;
  bearing: number | null;
  cutOff: boolean;
}

interface CellFeature {
  geometry: GeoJSON.Geometry;
  properties: StormCell | { kind: "track" | "forecast" };
}

interface Skill {
  from: string | null;
  to: string | null;
  scores: {
    leadMinutes: number;
    threshold: string;
    cases: number;
    nowcast: { csi: number | null };
    extrapolation: { csi: number | null };
  }[];
}

interface FeedStatus {
  name: string;
  run: string | null;
  ageSeconds: number | null;
  stale: boolean;
  areas: number;
  problems: string[];
  skill?: Skill;
}
