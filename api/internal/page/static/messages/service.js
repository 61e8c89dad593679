// What the service says about itself: its limits, its search, and the servers that it asks.

/** @import {Wordings} from "./say.js" */

const tell = "Tell whoever runs this server";
const roadsBroken = `the road server is not working as it should. ${tell}`;
const lookupBroken = `the address server is not working as it should. ${tell}`;
const proofEnded = "the proof stopped early. The plan is not affected";
const noProof = `this server lacks a part that the proof needs, so only small plans can be proved to be the best. The routes are not affected. ${tell}`;
const searchBroken = `the search failed because of a fault in the server. ${tell}`;
const tooLarge = "the files are too large for this server, which takes {limit_mb} MB at a time";

/** @type {Wordings} */
export const ofService = {
  // Requests.
  api_key_required: "this server needs an API key",
  body_too_large: tooLarge,
  body_too_large_unpacked: tooLarge,
  day_metadata_too_large: "the day's names and notes are too long in all",
  day_timed_out: "the day was not planned within {limit:duration}. Moving nobody is the quickest",
  database_unavailable: "the server cannot reach its database just now. Nothing on this page is lost",
  error: `something went wrong in the server. ${tell}`,
  host_not_allowed: `this server does not answer at this address. ${tell}`,
  idempotency_key_reused: "this was sent once before, with other contents. Reload the page",
  internal_error: `something went wrong in the server. Nothing on this page is lost. ${tell}`,
  job_ended: "the search has ended already",
  job_has_no_plan: "the search found no plan",
  no_such_day: "that day has been withdrawn, or is too old to be kept",
  no_such_job: "there is no such search. Searches are kept for a while only, and each key sees only its own",
  no_such_plan: "there is no such plan. It may have been deleted, and each key sees only its own",
  option_over_server_limit: "this server allows at most {limit:duration} for a search",
  orders_timed_out: "the addresses were not all looked up within {limit:duration}. Those that were found are kept, so try again",
  origin_not_allowed: `this server refuses this page's requests. ${tell}`,
  queue_full: "too many searches are waiting or running. Stop one, or wait for it to end",
  stale_version: "someone else has saved this plan meanwhile",
  too_many_plans: "this key has as many plans as it may, {limit}. Delete one first",
  too_many_saved_days: "this plan has as many days as it may, {limit}. Withdraw some first",
  too_many_versions: "this plan has as many versions as it may, {limit}. Save it as a separate plan",

  // The search.
  construction_out_of_time: "time ran out before the first plan was complete, so the last customers were added roughly",
  exact_search_out_of_memory: "the proof ran out of memory and stopped. What it proved stands",
  exact_search_stalled: "the proof could go no further. What it proved stands",
  job_failed: searchBroken,
  job_keeps_crashing_workers: searchBroken,
  long_stage_crashed: proofEnded,
  long_stage_failed: proofEnded,
  long_stage_keeps_failing: proofEnded,
  long_stage_not_started: proofEnded,
  long_stage_out_of_memory: proofEnded,
  long_stage_overdue: proofEnded,
  lp_engine_missing: noProof,
  lp_library_path_missing: noProof,
  lp_library_too_old: noProof,
  lp_library_unloadable: noProof,
  lp_unavailable: noProof,
  no_lp_library: noProof,
  solver_internal_error: searchBroken,
  too_large_for_lp: "with so many customers, only a rough floor can be proved. The time goes to finding better routes",

  // Roads and addresses.
  geocoder_bad_url: lookupBroken,
  geocoder_rate_too_low: "there are too many addresses to look up in time. Drop the sheet in parts first, or give latitudes and longitudes",
  geocoder_refused: lookupBroken,
  geocoder_timed_out: "the addresses were not all looked up in time. Those that were found are kept, so try again",
  geocoder_unreachable: "the address server cannot be reached",
  geocoder_wrong_reply: lookupBroken,
  more_far_from_road: "{count} more places are far from any road. Does the road server have this area?",
  no_road_between_locations: "the road server finds no way between these places",
  no_road_near_location: "the road server finds no road near {location}",
  no_road_near_some_location: "the road server finds no road near one of the places",
  no_road_server: "this server has no road map, so distances cannot be by road",
  roads_bad_url: roadsBroken,
  roads_need_coordinates: "distances by road need a latitude and a longitude for every place",
  roads_no_table: roadsBroken,
  roads_refused: roadsBroken,
  roads_timed_out: "the road server did not answer in time",
  roads_unreachable: "the road server cannot be reached",
  roads_url_too_long: roadsBroken,
  roads_with_matrix: "the sheets have distances of their own, so they cannot be by road too",
  roads_wrong_table: roadsBroken,
  too_many_addresses: "there are {count} addresses to look up, and the most at once is {limit}. Drop the sheet in parts first, or give latitudes and longitudes",
  too_many_locations_for_roads: "there are {count} places, and distances by road can be had for {limit} at most",
};
