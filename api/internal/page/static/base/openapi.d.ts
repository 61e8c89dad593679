// Code generated from openapi.yaml by `go test ./api/internal/page -run TestTypes -update`. DO NOT EDIT.

export type Code = string;

export type Day = {
  cost?: number;
  date?: string;
  day_type?: string;
  distance: number;
  duration?: number;
  moved?: Array<Move>;
  readings?: Readings;
  repair?: Repair;
  return_distance?: number;
  routes: Array<DayRoute>;
  unserved?: Array<{
    code?: Code;
    customer: string;
    reason: string;
    values?: Values;
  }>;
  violations?: Array<Violation>;
  warning_details: Array<Message>;
  warnings: Array<string>;
};

export type DayRoute = {
  break?: number;
  capacity?: number;
  cost?: number;
  departure?: number;
  depot_returns: number;
  distance: number;
  duration?: number;
  end?: Terminal;
  lateness?: number;
  load: number;
  loads?: Record<string, number>;
  name?: string;
  pickup?: number;
  return?: number;
  return_distance?: number;
  route: number;
  spare?: boolean;
  start?: Terminal;
  stops: Array<DayStop>;
  vehicle_type?: string;
};

export type DayStop = {
  address?: string;
  arrival?: number;
  customer: string;
  demand?: number;
  estimated?: boolean;
  lat?: number;
  lateness?: number;
  loads?: Record<string, number>;
  location: string;
  location_metadata?: Metadata;
  location_service_time?: number;
  lon?: number;
  metadata?: Metadata;
  moved_from?: string;
  new?: boolean;
  pickup?: number;
  reload_before?: boolean;
  round_trips?: number;
  service_time?: number;
  unplaced?: boolean;
  wait?: number;
  windows?: Array<Window>;
  x?: number;
  y?: number;
};

export type DaySummary = {
  broken_rules: number;
  created_at: string;
  date?: string;
  distance: number;
  id: string;
  moved_count: number;
  plan_version: number;
  repair: Repair;
  route_count: number;
  stop_count: number;
  unserved_count: number;
};

export type DayTypes = Array<{
  demand_factor?: number;
  id: string;
  share: number;
}>;

export type Fit = {
  customers: Array<{
    days_ordered: number;
    demand?: number;
    demand_spread?: number;
    id: string;
    joined?: string;
    left?: string;
    probabilities?: Probabilities;
    probability: number;
  }>;
  dates?: Array<{
    date: string;
    orders: number;
  }>;
  day_spread?: number;
  day_types?: DayTypes;
  days: number;
  instance?: UnderstoodInstance;
  readings?: Readings;
  smoothing: number;
  unlisted?: Array<{
    days_ordered: number;
    id: string;
    last_order: string;
  }>;
  warning_details: Array<Message>;
  warnings: Array<string>;
  weekdays?: Array<{
    days: number;
    fitted: Traffic;
    id: string;
    observed: Traffic;
  }>;
};

export type GivenPlan = {
  routes?: GivenRoutes;
};

export type GivenRoutes = Array<{
  name?: string;
  stops?: Array<(string | {
    customer: string;
    location?: string;
  })> | null;
  vehicle_type?: string;
}> | null;

export type Instance = {
  clock?: boolean;
  customers: Array<{
    demand?: number;
    demand_spread?: number;
    id: string;
    loads?: Loads;
    locations: Array<string>;
    metadata?: Metadata;
    pickup?: number;
    pinned?: boolean;
    probabilities?: Probabilities;
    probability?: number;
    service_time?: number;
    skills?: Array<string>;
    skip_cost?: number;
    window?: Window;
    windows?: Windows;
  }>;
  day_spread?: number;
  day_types?: DayTypes;
  depot?: string;
  distances?: Matrix;
  durations?: Matrix;
  fitted_demands?: Array<string>;
  fitted_until?: string;
  fitted_weekday?: string;
  fleet?: {
    capacity?: number;
    drivers?: number;
    late_risk?: number;
    max_distance?: number;
    max_duration?: number;
    overload_risk?: number;
    speed?: number;
    use_all?: boolean;
    vehicles?: number;
  };
  initial_plan?: GivenPlan;
  locations: Array<{
    id: string;
    lat?: number;
    lon?: number;
    metadata?: Metadata;
    service_time?: number;
    window?: Window;
    windows?: Windows;
    x?: number;
    y?: number;
  }>;
  metadata?: Metadata;
  metric?: Metric;
  move_cost?: number;
  name?: string;
  partial?: boolean;
  vehicle_types?: Array<VehicleType>;
};

export type Job = {
  based_on?: {
    plan: string;
    version: number;
  };
  created_at: string;
  error?: string;
  error_detail?: Message;
  expected_cost?: number | null;
  expected_distance: number | null;
  finished_at: string | null;
  gap: number | null;
  id: string;
  lower_bound: number;
  moved?: Array<Move>;
  name: string;
  optimal: boolean;
  plan?: Plan | null;
  progress?: Array<[number, number, number]>;
  readings?: Readings;
  reason?: string;
  reason_detail?: Message;
  stage: "heuristic" | "exact";
  started_at: string | null;
  statistics: {
    cuts?: Record<string, number>;
    engine?: "highs" | "clp";
    iterations: number;
    nodes: number;
    seconds: number;
  };
  status: Status;
  stop_reason: "optimal" | "gap" | "time_limit" | "iterations" | "constructed" | "cancelled" | "infeasible" | "no_plan_found" | null;
  variation?: Variation;
  violations?: Array<Violation>;
  warning_details: Array<Message>;
  warnings: Array<string>;
};

export type Loads = Record<string, number>;

export type Matrix = Array<Array<number | null>>;

export type Message = {
  code: Code;
  column?: number;
  file?: string;
  line?: number;
  message: string;
  parameter?: string;
  pointer?: string;
  question?: boolean;
  sheet?: string;
  values?: Values;
};

export type Metadata = unknown | null;

export type Metric = "euclidean" | "euclidean_rounded" | "euclidean_ceiled" | "euclidean_tenths" | "manhattan_rounded" | "maximum_rounded" | "tsplib_att" | "tsplib_geo";

export type Move = {
  code?: Code;
  customer: string;
  from: string;
  reason?: string;
  to: string;
  values?: Values;
};

export type Order = {
  address?: string;
  customer: string;
  demand?: number;
  lat?: number;
  loads?: Loads;
  location?: string;
  lon?: number;
  metadata?: Metadata;
  pickup?: number;
  service_time?: number;
  skills?: Array<string>;
  window?: Window;
  windows?: Windows;
  x?: number;
  y?: number;
};

export type Plan = {
  expected_cost?: number;
  expected_distance: number;
  full_distance: number;
  move_cost?: number;
  overload_risk?: number;
  routes: Array<{
    break?: number;
    departure?: number;
    duration?: number;
    expected_cost?: number;
    expected_distance: number;
    full_distance: number;
    late_risk?: number;
    load: number;
    loads?: Loads;
    name?: string;
    overload_risk?: number;
    pickup?: number;
    stops: Array<Stop>;
    vehicle_type?: string;
  }>;
  unserved?: Array<{
    code?: Code;
    customer: string;
    reason: string;
    values?: Values;
  }>;
};

export type PlanDay = {
  cost?: number;
  created_at: string;
  date?: string;
  day_type?: string;
  distance: number;
  duration?: number;
  id?: string;
  links?: Array<{
    route: string;
    url: string;
  }>;
  links_expire_at?: string;
  moved: Array<Move>;
  orders?: Array<Order>;
  out?: Array<string>;
  plan_id: string;
  plan_version: number;
  print_link?: string;
  readings?: Readings;
  repair: Repair;
  return_distance?: number;
  routes: Array<DayRoute>;
  spares?: number;
  unserved: Array<{
    code?: Code;
    customer: string;
    reason: string;
    values?: Values;
  }>;
  violations: Array<Violation>;
  warning_details: Array<Message>;
  warnings: Array<string>;
};

export type PlanEdit = {
  current_routes?: GivenRoutes;
  from_version?: number;
  history?: string;
  instance?: (Instance | string);
  job?: string;
  name?: string;
  pinned?: Array<string>;
  plan?: (GivenPlan | string);
  routes?: GivenRoutes;
  settings?: PlanSettings;
};

export type PlanSettings = Record<string, any>;

export type PlanSummary = {
  broken_rules: number;
  created_at: string;
  expected_cost: number;
  expected_distance: number;
  id: string;
  name: string;
  route_count: number;
  stop_count: number;
  updated_at: string;
  version: number;
};

export type Probabilities = Record<string, number>;

export type Problem = {
  detail: string;
  errors: Array<{
    code: Code;
    column?: number;
    file?: string;
    line?: number;
    message: string;
    parameter?: string;
    pointer?: string;
    question?: boolean;
    sheet?: string;
    values?: Values;
  }>;
  readings?: Readings;
  status: number;
  title: string;
  type: string;
};

export type Readings = Array<{
  columns?: Array<{
    as: string;
    column: number;
    header: string;
    samples?: Array<string>;
    unit?: string;
  }>;
  file?: string;
  header_line: number;
  kind: string;
  notes?: Array<string>;
  option?: string;
  roles?: Array<string>;
  rows: number;
  sheet?: string;
}>;

export type Repair = "none" | "minimal" | "free";

export type Replay = {
  contradiction_details: Array<Message>;
  contradictions: Array<string>;
  cost?: number;
  days: Array<{
    cost?: number;
    date: string;
    distance: number;
    duration: number;
    late: boolean;
    load: number;
    moved?: number;
    overloaded: boolean;
    return_distance: number;
    routes: Array<{
      departure: number;
      distance: number;
      duration: number;
      lateness: number;
      load: number;
      overloaded: boolean;
      route: number;
      stops: number;
    }>;
    stops: number;
    unplanned: number;
  }>;
  distance: number;
  duration: number;
  expected_cost?: number;
  expected_distance: number;
  kept_driver?: number;
  late: number;
  moved?: number;
  overloaded: number;
  readings?: Readings;
  repair?: Repair;
  return_distance: number;
  routes: Array<{
    late: number;
    late_risk: number;
    overload_risk: number;
    overloaded: number;
  }>;
  unplanned: number;
  vehicles: number;
  warning_details: Array<Message>;
  warnings: Array<string>;
};

export type Replies = {
  cancelJob: Job;
  createDay: PlanDay;
  createJob: Job;
  createPlan: SavedPlan;
  driveDay: Day;
  estimateProbabilities: Fit;
  evaluatePlan: {
    plan: Plan;
    readings?: Readings;
    variation: Variation;
    violations: Array<Violation>;
    warning_details: Array<Message>;
    warnings: Array<string>;
  };
  exportPlan: Plan;
  exportSavedPlan: Plan;
  getDay: PlanDay;
  getInstance: UnderstoodInstance;
  getJob: Job;
  getKey: {
    id: string;
    name?: string;
  };
  getPlan: SavedPlan;
  getPlanInstance: UnderstoodInstance;
  health: {
    status?: "ok";
  };
  identifyFile: {
    contents: Array<{
      kind: string;
      sheet?: string;
    }>;
  };
  listDays: {
    days: Array<DaySummary>;
    next_cursor: string | null;
  };
  listJobs: {
    jobs: Array<Job>;
    next_cursor: string | null;
  };
  listPlans: {
    next_cursor: string | null;
    plans: Array<PlanSummary>;
  };
  listVersions: {
    next_cursor: string | null;
    versions: Array<PlanSummary>;
  };
  priceOnJob: {
    plan: Plan;
    violations: Array<Violation>;
    warning_details: Array<Message>;
    warnings: Array<string>;
  };
  priceOnPlan: {
    plan: Plan;
    violations: Array<Violation>;
    warning_details: Array<Message>;
    warnings: Array<string>;
  };
  readInstance: {
    fit?: Fit;
    instance: UnderstoodInstance;
    obstacles: Array<{
      code: Code;
      message: string;
      pointer?: string;
      values?: Values;
    }>;
    readings?: Readings;
    warning_details: Array<Message>;
    warnings: Array<string>;
  };
  readOrders: {
    date?: string;
    orders: Array<Order>;
    readings?: Readings;
    warning_details: Array<Message>;
    warnings: Array<string>;
  };
  readUpdate: {
    fit?: Fit;
    instance: UnderstoodInstance;
    obstacles: Array<{
      code: Code;
      message: string;
      pointer?: string;
      values?: Values;
    }>;
    readings?: Readings;
    warning_details: Array<Message>;
    warnings: Array<string>;
  };
  ready: {
    status?: "ok";
  };
  replanJob: Job;
  replanPlan: Job;
  replayPlan: Replay;
  revisePlan: SavedPlan;
};

export type SavedPlan = PlanSummary & {
  current_routes?: Array<{
    name?: string;
    stops: Array<Stop>;
    vehicle_type?: string;
  }>;
  plan: Plan;
  readings?: Readings;
  settings?: PlanSettings;
  violations: Array<Violation>;
  warning_details: Array<Message>;
  warnings: Array<string>;
};

export type Spread = {
  mean: number;
  p5: number;
  p50: number;
  p95: number;
  p99: number;
};

export type Status = "queued" | "running" | "completed" | "failed" | "cancelled";

export type Stop = {
  arrival?: number;
  customer: string;
  location: string;
  reload_before?: boolean;
  usual_arrival?: Window;
  wait?: number;
};

export type Terminal = {
  lat?: number;
  location: string;
  location_metadata?: Metadata;
  lon?: number;
  x?: number;
  y?: number;
};

export type Traffic = {
  load: number;
  stops: number;
};

export type UnderstoodInstance = {
  clock?: boolean;
  customers: Array<{
    demand?: number;
    demand_spread?: number;
    id: string;
    loads?: Loads;
    locations: Array<string>;
    metadata?: Metadata;
    pickup?: number;
    pinned?: boolean;
    probabilities?: Probabilities;
    probability?: number;
    service_time?: number;
    skills?: Array<string>;
    skip_cost?: number;
    window?: Window;
    windows?: Windows;
  }>;
  day_spread?: number;
  day_types?: DayTypes;
  depot: string;
  distances?: Matrix;
  durations?: Matrix;
  fitted_demands?: Array<string>;
  fitted_until?: string;
  fitted_weekday?: string;
  fleet?: {
    capacity?: number;
    drivers?: number;
    late_risk?: number;
    max_distance?: number;
    max_duration?: number;
    overload_risk?: number;
    speed?: number;
    use_all?: boolean;
    vehicles?: number;
  };
  initial_plan?: GivenPlan;
  locations: Array<{
    id: string;
    lat?: number;
    lon?: number;
    metadata?: Metadata;
    service_time?: number;
    window?: Window;
    windows?: Windows;
    x?: number;
    y?: number;
  }>;
  metadata?: Metadata;
  metric?: Metric;
  move_cost?: number;
  name?: string;
  partial?: boolean;
  vehicle_types?: Array<VehicleType>;
};

export type Values = Record<string, any>;

export type Variation = {
  days: number;
  distance: Spread;
  late?: number;
  overloaded: number;
  return_distance: number;
  routes: Array<{
    late?: number;
    load: Spread;
    overloaded: number;
    stops: Spread;
  }>;
  seed: number;
};

export type VehicleType = {
  break?: {
    duration: number;
    window: Window;
  };
  capacities?: Loads;
  capacity?: number;
  count?: number;
  distance_cost?: number;
  end?: string;
  fixed_cost?: number;
  id: string;
  max_distance?: number;
  max_duration?: number;
  open?: boolean;
  shift?: Window;
  skills?: Array<string>;
  speed?: number;
  start?: string;
  time_cost?: number;
};

export type Violation = {
  cause?: string;
  code?: Code;
  customers?: Array<string>;
  message: string;
  route?: number;
  rule: "unknown_customer" | "unserved" | "served_twice" | "location" | "vehicles" | "use_all" | "capacity" | "overload_risk" | "max_distance" | "max_duration" | "window";
  values?: Values;
};

export type Window = [number, number];

export type Windows = Array<Window>;
