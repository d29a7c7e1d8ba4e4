package pandemic

// A world is the state of one run.
//
// The paper lets people leave a stage with a hazard that depends on their time in it. Here they draw their whole time
// in a stage as they enter it. That is the same process, and lets a few people cost a few draws.
type world struct {
	*model
	dice                                      *dice
	susceptible, exposed, infectious, removed []int // by city
	// incubating[k][city] become infectious at the end of the step k from now.
	incubating [][]int
	// recovering[city][step] stop being infectious at the end of that step, counted from the first of the window.
	recovering [][]int
	window     int
	// infected are the infections of the current day, and hadCase says whether anyone has been infectious, by city.
	infected []int
	hadCase  []bool

	fresh, arriving, cohort []int // scratch
}

// windowSteps is how many steps pass before the schedules of recovery are moved back to their beginning.
const windowSteps = 32

func newWorld(m *model, d *dice) *world {
	byCity := func() []int { return make([]int, len(m.cities)) }
	w := &world{
		model: m, dice: d, susceptible: byCity(), exposed: byCity(), infectious: byCity(), removed: byCity(), infected: byCity(),
		hadCase: make([]bool, len(m.cities)), fresh: byCity(), arriving: byCity(), cohort: make([]int, int(m.scenario.Exposed.Max*stepsPerDay)),
	}
	for range w.cohort {
		w.incubating = append(w.incubating, byCity())
	}
	for i, city := range m.cities {
		w.recovering = append(w.recovering, make([]int, windowSteps+int(m.scenario.Infectious.Max*stepsPerDay)))
		w.susceptible[i], w.removed[i], w.infected[i] = city.Population-m.immune[i]-m.seeded[i], m.immune[i], m.seeded[i]
		w.fallIll(i, m.seeded[i])
	}
	return w
}

// fallIll makes people infectious from the coming step.
func (w *world) fallIll(city, people int) {
	if people > 0 {
		w.infectious[city] += people
		w.hadCase[city] = true
		w.illness.deal(w.dice, people, w.recovering[city][w.window:])
	}
}

func (w *world) step(today *dayRules) {
	w.infectAndVaccinate(today)
	w.travel(today.routes)
	w.recover()
	w.incubate()
}

func (w *world) infectAndVaccinate(today *dayRules) {
	for i, infectious := range w.infectious {
		if infectious > 0 {
			w.fresh[i] = w.dice.binomial(w.susceptible[i], today.contacts[w.zone[i]]*float64(infectious)/float64(w.cities[i].Population))
			w.susceptible[i] -= w.fresh[i]
			w.infected[i] += w.fresh[i]
		}
		if p := today.vaccinated[i]; p > 0 {
			immunised := w.dice.binomial(w.susceptible[i], p)
			w.susceptible[i] -= immunised
			w.removed[i] += immunised
		}
	}
}

// travel moves everyone at once, so that nobody takes two trips in a step.
func (w *world) travel(routes []route) {
	for _, present := range w.incubating {
		moved := false
		for i, people := range present {
			if people == 0 {
				continue
			}
			if leaving := w.dice.successes(people, &routes[i].leaving); leaving > 0 {
				w.arriving[i] -= leaving
				routes[i].destinations.deal(w.dice, leaving, w.arriving)
				moved = true
			}
		}
		if moved {
			for i, net := range w.arriving {
				present[i] += net
				w.exposed[i] += net
			}
			clear(w.arriving)
		}
	}
}

func (w *world) recover() {
	for i, schedule := range w.recovering {
		w.infectious[i] -= schedule[w.window]
		w.removed[i] += schedule[w.window]
	}
	if w.window++; w.window == windowSteps {
		w.window = 0
		for _, schedule := range w.recovering {
			clear(schedule[copy(schedule, schedule[windowSteps:]):])
		}
	}
}

// incubate ends the exposed stage of those who are due, and begins that of this step's infections.
func (w *world) incubate() {
	due := w.incubating[0]
	for i, people := range due {
		w.exposed[i] -= people
		w.fallIll(i, people)
	}
	clear(due)
	w.incubating[copy(w.incubating, w.incubating[1:])] = due
	for i, people := range w.fresh {
		if people > 0 {
			w.exposed[i] += people
			w.latency.deal(w.dice, people, w.cohort)
			for k, count := range w.cohort {
				w.incubating[k][i] += count
				w.cohort[k] = 0
			}
		}
	}
	clear(w.fresh)
}

// isOver reports whether nobody carries the infection.
func (w *world) isOver() bool {
	for i := range w.cities {
		if w.exposed[i]+w.infectious[i] > 0 {
			return false
		}
	}
	return true
}
