package vrplib

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"priori/model"
)

// readGroups makes one customer of each group of clients, of whom exactly one is visited. It has the id of the lowest.
func (r *reader) readGroups() {
	e := r.entries["MUTUALLY_EXCLUSIVE_GROUP_SECTION"]
	if e.line == 0 {
		return
	}
	if r.has("GVRP_SET_SECTION") {
		r.Fault(e.place(), "vrplib_groups_and_sets", "give groups or GVRP_SET_SECTION, not both")
		return
	}
	in := r.Instance
	grouped, absorbed := make([]bool, len(in.Customers)), make([]bool, len(in.Customers))
	for row := range rows(e.text, e.line, r.nodes+1) {
		members := r.customersIn(row[1:])
		if len(members) < 2 || r.stopped() {
			continue
		}
		for i, c := range members {
			if grouped[c] {
				r.Fault(row[0].place(), "vrplib_client_in_two_groups", "client {customer} is in two groups", in.Customers[c].ID)
				return
			}
			grouped[c], absorbed[c] = true, i > 0
		}
		r.join(members, row[0])
	}
	r.dropCustomers(absorbed)
}

// join gives the first of a group's members the others' locations.
func (r *reader) join(members []int, group word) {
	in := r.Instance
	first := &in.Customers[members[0]]
	serviceDiffers := slices.ContainsFunc(members, func(c int) bool { return in.Customers[c].ServiceTime != first.ServiceTime })
	for _, m := range members {
		c := &in.Customers[m]
		alike := c.Demand == first.Demand && c.Pickup == first.Pickup && c.Probability == first.Probability &&
			maps.Equal(c.Loads, first.Loads) && slices.Equal(c.Skills, first.Skills)
		if !alike || c.SkipCost != nil {
			r.Fault(group.place(), "vrplib_group_members_differ",
				"a group is one customer, so its clients need the same loads, probability and vehicles, and no prize; client {customer} differs", c.ID)
			return
		}
		if serviceDiffers {
			node, _ := strconv.Atoi(c.ID)
			in.Locations[node-1].ServiceTime, c.ServiceTime = c.ServiceTime, 0
		}
		if c != first {
			first.Locations = append(first.Locations, c.ID)
		}
	}
}

// dropCustomers removes the marked customers, and moves up the others with their places in the file.
func (r *reader) dropCustomers(marked []bool) {
	in, moved, gone := r.Instance, map[string]int{}, map[string]bool{}
	kept := in.Customers[:0]
	for i, c := range in.Customers {
		gone[c.ID] = marked[i]
		if !marked[i] {
			moved[strconv.Itoa(i)], kept = len(kept), append(kept, c)
		}
	}
	in.Customers = kept
	r.NoDemand = slices.DeleteFunc(r.NoDemand, func(id string) bool { return gone[id] })
	places := map[string]model.Fault{}
	for pointer, place := range r.Places {
		rest, isCustomer := strings.CutPrefix(pointer, "/customers/")
		index, _, _ := strings.Cut(rest, "/")
		if !isCustomer {
			places[pointer] = place
		} else if to, stays := moved[index]; stays {
			places[fmt.Sprint("/customers/", to, rest[len(index):])] = place
		}
	}
	r.Places = places
}
