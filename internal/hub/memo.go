package hub

import "sync"

// A snapshot remembers this many of each. A page of a round reads the week before it too.
const cachedResults, cachedBoards = 32, 64

// A memo remembers values that are costly to make, and forgets them all when it is full. It makes one at a time, since a
// leaderboard takes all cores; those that it has are returned meanwhile.
type memo[V any] struct {
	making, reading sync.Mutex
	values          map[string]V
	most            int
}

func newMemo[V any](most int) *memo[V] { return &memo[V]{values: map[string]V{}, most: most} }

func (m *memo[V]) find(key string) (V, bool) {
	m.reading.Lock()
	defer m.reading.Unlock()
	value, has := m.values[key]
	return value, has
}

func (m *memo[V]) get(key string, create func() (V, error)) (V, error) {
	if value, has := m.find(key); has {
		return value, nil
	}
	m.making.Lock()
	defer m.making.Unlock()
	if value, has := m.find(key); has {
		return value, nil
	}
	value, err := create()
	if err != nil {
		return value, err
	}
	m.reading.Lock()
	defer m.reading.Unlock()
	if len(m.values) == m.most {
		clear(m.values)
	}
	m.values[key] = value
	return value, nil
}
