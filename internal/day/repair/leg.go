package repair

import "slices"

// leg is the drive from one location to another. Its time lasts until service can start there.
type leg struct{ distance, time float64 }

// routeEnd stands for the location where a vehicle's route ends, which for an open route is nowhere.
const routeEnd = -1

const (
	// mostCachedLocations is the most locations for which legs are cached, and mostCachedLegs the most legs over all
	// vehicle types. They take 64 MB.
	mostCachedLocations = 2000
	mostCachedLegs      = mostCachedLocations * (mostCachedLocations + 1)
	// unmeasured is the distance of a leg that is not in the cache yet.
	unmeasured = -1
)

// measure asks the model for a leg. It is the only source of a leg's distance and time.
func (k *vehicleType) measure(from, to int) leg {
	if to == routeEnd {
		return leg{k.Distance(from, k.To), k.Duration(from, k.To)}
	}
	return leg{k.Distance(from, to), k.Approach(from, to)}
}

// leg is [vehicleType.measure] with a cache, since distances on a map are slow to work out.
func (n *network) leg(k *vehicleType, from, to int) leg {
	if row := k.legs[from]; row != nil && row[to-routeEnd].distance != unmeasured {
		return row[to-routeEnd]
	}
	return n.newLeg(k, from, to)
}

// newLeg measures a leg, and caches it if there is room.
func (n *network) newLeg(k *vehicleType, from, to int) leg {
	if width := len(k.legs) - routeEnd; k.legs[from] == nil && n.cacheRoom >= width {
		k.legs[from], n.cacheRoom = slices.Repeat([]leg{{distance: unmeasured}}, width), n.cacheRoom-width
	}
	measured := k.measure(from, to)
	if row := k.legs[from]; row != nil {
		row[to-routeEnd] = measured
	}
	return measured
}

// price returns what a vehicle of this type costs for a distance and a time.
func (k *vehicleType) price(distance, time float64) float64 {
	return *k.DistanceCost*distance + k.TimeCost*time
}
