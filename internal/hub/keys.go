package hub

import (
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"hash"
	"math"
	"strings"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/buildinfo"
	"github.com/nowcasthub/nowcasthub/internal/hub/definition"
	"github.com/nowcasthub/nowcasthub/internal/hub/store"
)

// logicVersion is raised when a change of ours alters verdicts or packs, so that stored ones are derived again.
const logicVersion = 1

// A key is a hash of all that some work depends on.
type key struct{ hash.Hash }

func newKey() key { return key{sha256.New()} }

func (k key) add(parts ...any) key {
	if err := json.NewEncoder(k).Encode(parts); err != nil {
		panic(fmt.Sprintf("a part of a key has no encoding: %v", err))
	}
	return k
}

func (k key) String() string { return hex.EncodeToString(k.Sum(nil)) }

func inputHashes(hub *definition.Hub, roles ...definition.Role) (hashes []string) {
	for _, role := range roles {
		for _, input := range hub.Inputs {
			if input.Role == role {
				hashes = append(hashes, store.Hash(input.Content))
			}
		}
	}
	return hashes
}

// truthHash is the SHA-256 of the truth file. Of a time series in several files or none, it is that of their hashes.
func truthHash(hub *definition.Hub) string {
	hashes := inputHashes(hub, definition.TruthRole)
	if hub.Hubverse == nil || len(hashes) == 1 {
		return hashes[0]
	}
	return store.Hash([]byte(strings.Join(hashes, "\n")))
}

func truthKey(hub *definition.Hub) string {
	return newKey().add(inputHashes(hub, definition.TruthRole, definition.OracleRole), hub.Truth.Date()).String()
}

// rulesKey covers all of a hub's definition but its truth and metadata.
func rulesKey(hub *definition.Hub) string {
	spec := hub.Spec
	spec.Origin %= calendar.Date(spec.Step) // only its weekday matters
	return newKey().add(logicVersion, buildinfo.Version(), hub.Settings, spec, hub.Main,
		inputHashes(hub, definition.PopulationRole, definition.HolidaysRole, definition.ExclusionsRole, definition.ConfigRole, definition.AuxiliaryRole)).String()
}

// roundTruthKey covers the counts that a round's files are checked against, and that its baseline repeats: those known on its date.
// Its outcomes are looked up only when it is scored.
func roundTruthKey(hub *definition.Hub, date calendar.Date) string {
	then := hub.KnownOn(date)
	var values []byte
	for _, stratum := range hub.Spec.Strata {
		for _, horizon := range hub.Spec.Horizons {
			end := hub.Spec.Task(stratum, date, horizon).End
			values = binary.LittleEndian.AppendUint64(values, math.Float64bits(then.Standing(stratum, end, hub.Spec.Window)))
		}
	}
	return store.Hash(values)
}
