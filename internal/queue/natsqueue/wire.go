package natsqueue

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"sync"
	"time"

	"github.com/klauspost/compress/zstd"
	"github.com/nats-io/nats.go/jetstream"
)

// What is on the server. Builds of any age share these, so they never change.
const (
	streamName = "NOWCASTHUB_JOBS"
	bucketName = "NOWCASTHUB"
	// A job's subject goes on with its build and its id.
	jobsSubject = "nowcasthub.jobs."
	// On rollSubject a client names its build, and each worker answers with its own.
	rollSubject = "nowcasthub.roll"
)

// The headers of a job, whose body is its input.
const (
	kindHeader = "Nowcasthub-Kind"
	dataHeader = "Nowcasthub-Data"
	// doneHeader has the subject on which to say that the job has left the stream: nothing if its result is stored, or handedBack.
	doneHeader = "Nowcasthub-Done"
)

// handedBack asks the client to send a job again.
const handedBack = "handed back"

// The last byte of a result says what the others are.
const (
	resultMark  = 'r'
	failureMark = 'f'
)

// lifetime is how long the server keeps what a killed process left behind.
const lifetime = 24 * time.Hour

// Intervals, in ticks.
const (
	// leaseTicks is how long a worker may be silent before its jobs go to another.
	leaseTicks = 15
	// pollTicks is how often a client looks for a result that it has not been told of, and a worker renews its request for a job.
	pollTicks = 5
	// tryTicks bounds one exchange with the server.
	tryTicks = 60
)

// buildToken makes a build's name fit into a subject.
func buildToken(build string) string { return fmt.Sprintf("%.8x", sha256.Sum256([]byte(build))) }

func resultName(id string) string { return "result/" + id }

// Without options of the user's, these cannot fail.
var (
	compressor = sync.OnceValue(func() *zstd.Encoder {
		encoder, _ := zstd.NewWriter(nil, zstd.WithEncoderLevel(zstd.SpeedFastest), zstd.WithWindowSize(1<<20))
		return encoder
	})
	decompressor = sync.OnceValue(func() *zstd.Decoder {
		decoder, _ := zstd.NewReader(nil, zstd.WithDecoderMaxMemory(4<<30))
		return decoder
	})
)

func compress(data []byte) []byte            { return compressor().EncodeAll(data, nil) }
func decompress(data []byte) ([]byte, error) { return decompressor().DecodeAll(data, nil) }

// A depot is the stream and the object store.
type depot struct {
	stream  jetstream.Stream
	objects jetstream.ObjectStore
}

// openDepot makes what is missing, and leaves alone what is there, so that an operator can add replicas or limits.
func openDepot(ctx context.Context, js jetstream.JetStream) (*depot, error) {
	stream, err := js.Stream(ctx, streamName)
	if errors.Is(err, jetstream.ErrStreamNotFound) {
		stream, err = js.CreateStream(ctx, jetstream.StreamConfig{
			Name: streamName, Subjects: []string{jobsSubject + ">"}, Retention: jetstream.WorkQueuePolicy,
			Discard: jetstream.DiscardNew, MaxAge: lifetime, Duplicates: 10 * time.Minute,
		})
	}
	if err != nil {
		return nil, err
	}
	objects, err := js.ObjectStore(ctx, bucketName)
	if errors.Is(err, jetstream.ErrBucketNotFound) {
		objects, err = js.CreateObjectStore(ctx, jetstream.ObjectStoreConfig{Bucket: bucketName, TTL: lifetime})
	}
	return &depot{stream, objects}, err
}

func (d *depot) put(ctx context.Context, name string, content []byte) error {
	_, err := d.objects.PutBytes(ctx, name, compress(content))
	return err
}

// get returns nil for an object that is missing or damaged.
func (d *depot) get(ctx context.Context, name string) ([]byte, error) {
	content, err := d.objects.GetBytes(ctx, name)
	if errors.Is(err, jetstream.ErrObjectNotFound) || errors.Is(err, jetstream.ErrDigestMismatch) {
		return nil, nil
	}
	if err != nil {
		return nil, err
	}
	return decompress(content)
}
