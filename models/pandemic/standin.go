package pandemic

import "math"

type metropolis struct {
	name                          string
	millions, latitude, longitude float64
	highIncome                    bool
}

// The populations are round figures for the urban areas, of about 2020.
var metropolises = []metropolis{
	{"Addis Ababa", 5, 9.0, 38.7, false},
	{"Auckland", 1.7, -36.8, 174.8, true},
	{"Baghdad", 7, 33.3, 44.4, false},
	{"Bangkok", 11, 13.8, 100.5, false},
	{"Beijing", 21, 39.9, 116.4, false},
	{"Berlin", 4.5, 52.5, 13.4, true},
	{"Bogotá", 11, 4.7, -74.1, false},
	{"Buenos Aires", 15, -34.6, -58.4, false},
	{"Cairo", 21, 30.0, 31.2, false},
	{"Cape Town", 4.7, -33.9, 18.4, false},
	{"Chicago", 9, 41.9, -87.6, true},
	{"Delhi", 31, 28.6, 77.2, false},
	{"Dhaka", 22, 23.8, 90.4, false},
	{"Dubai", 3.5, 25.2, 55.3, false},
	{"Ho Chi Minh City", 9, 10.8, 106.7, false},
	{"Hong Kong", 7.5, 22.3, 114.2, true},
	{"Istanbul", 15.5, 41.0, 29.0, false},
	{"Jakarta", 32, -6.2, 106.8, false},
	{"Johannesburg", 10, -26.2, 28.0, false},
	{"Karachi", 16.5, 24.9, 67.0, false},
	{"Kinshasa", 15, -4.3, 15.3, false},
	{"Lagos", 15, 6.5, 3.4, false},
	{"Lima", 11, -12.0, -77.0, false},
	{"London", 10, 51.5, -0.1, true},
	{"Los Angeles", 13, 34.1, -118.2, true},
	{"Madrid", 6.7, 40.4, -3.7, true},
	{"Manila", 14, 14.6, 121.0, false},
	{"Melbourne", 5, -37.8, 145.0, true},
	{"Mexico City", 22, 19.4, -99.1, false},
	{"Miami", 6, 25.8, -80.2, true},
	{"Moscow", 13, 55.8, 37.6, false},
	{"Mumbai", 21, 19.1, 72.9, false},
	{"Nairobi", 5, -1.3, 36.8, false},
	{"New York", 19, 40.7, -74.0, true},
	{"Paris", 11, 48.9, 2.4, true},
	{"Rome", 4.3, 41.9, 12.5, true},
	{"Santiago", 7, -33.4, -70.7, false},
	{"Seoul", 25, 37.6, 127.0, true},
	{"Shanghai", 27, 31.2, 121.5, false},
	{"Singapore", 5.7, 1.3, 103.8, true},
	{"Sydney", 5.2, -33.9, 151.2, true},
	{"São Paulo", 22, -23.6, -46.6, false},
	{"Tehran", 9, 35.7, 51.4, false},
	{"Tokyo", 37, 35.7, 139.7, true},
	{"Toronto", 6.3, 43.7, -79.4, true},
}

// StandInNetwork returns 45 large cities with travel from a gravity model, for use where no passenger counts are at hand.
// The flow between two cities is proportional to √(mᵢ mⱼ) / distance, where m is the population, times 9 in a high-income
// country, and a distance counts as at least 1,000 km. In all, 2 people in 1,000 travel each day. Zones follow from latitudes.
func StandInNetwork() Network {
	const travelling, nearest = 0.002, 1000
	n := Network{StandIn: true}
	var people, passengers float64
	for i, from := range metropolises {
		population := math.Round(from.millions * 1e6)
		people += population
		n.Cities = append(n.Cities, City{Name: from.name, Population: int(population), Zone: zoneAt(from.latitude), Developed: from.highIncome})
		for j, to := range metropolises {
			if i != j {
				pull := math.Sqrt(from.mass()*to.mass()) / max(from.kilometresTo(to), nearest)
				n.Flows, passengers = append(n.Flows, Flow{From: i, To: j, PerDay: pull}), passengers+pull
			}
		}
	}
	for i := range n.Flows {
		n.Flows[i].PerDay = math.Round(n.Flows[i].PerDay * travelling * people / passengers)
	}
	return n
}

func (m metropolis) mass() float64 {
	if m.highIncome {
		return 9 * m.millions
	}
	return m.millions
}

// kilometresTo is the distance along a great circle.
func (m metropolis) kilometresTo(other metropolis) float64 {
	const radius, degree = 6371, math.Pi / 180
	sinA, cosA := math.Sincos(m.latitude * degree)
	sinB, cosB := math.Sincos(other.latitude * degree)
	return radius * math.Acos(sinA*sinB+cosA*cosB*math.Cos((m.longitude-other.longitude)*degree))
}
