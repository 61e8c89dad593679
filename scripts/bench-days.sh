#!/usr/bin/env bash
# Plans each made-up depot from its orders, and replays the plan on the 1,000 days that came after.
set -euo pipefail
cd "$(dirname "$0")/.."
work=$(mktemp -d)
trap 'rm -r "$work"' EXIT

summary='def pct: . * 1000 | round / 10;
  def kind(seen; stated): "worst \([.routes[] | seen] | max | pct)%, full routes \([.routes[] | select(stated >= 0.03) | seen] | if . == [] then "none" else "\(add / length | pct)%" end)";
  "\(.routes | length) routes, \(.distance / 100 | round / 10) km, forecast off by \(.expected_distance / .distance - 1 | pct)%; over capacity: \(kind(.overloaded; .overload_risk)); late: \(kind(.late; .late_risk))"'

for run in town-80:10s town-230:10s town-600:30s; do
	depot=benchmarks/depots/${run%:*}
	for rules in '--max-duration 8h' '--max-duration 5h' '--max-duration 5h --late-risk 0.05'; do
		# shellcheck disable=SC2086 # The rules are several words.
		bin/priori probabilities "$depot/orders.csv" "$depot/customers.csv" --capacity 1000 --overload-risk 0.05 $rules >"$work/town.json" 2>/dev/null
		bin/priori solve "$work/town.json" --exact=false --threads 2 --time-limit "${run#*:}" --json "$@" >"$work/job.json"
		echo "${run%:*} $rules: $(bin/priori replay "$work/town.json" "$work/job.json" "$depot/later.csv.gz" --json | jq -r "$summary")"
	done
done
