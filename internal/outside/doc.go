// Package outside groups the clients of other servers.
//
//	osrm      road distances
//	geocoder  coordinates for addresses
package outside
