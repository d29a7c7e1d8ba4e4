package server

import (
	"crypto/hmac"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"io"
	"net/http"
	"strings"
)

// webhook starts a cycle. The body is only hashed: the cycle fetches the source as always, so a caller decides nothing but when.
func (s *Server) webhook(w http.ResponseWriter, r *http.Request, rules *rules) {
	if rules.secret == nil {
		http.Error(w, "This hub has no webhook.", http.StatusNotFound)
		return
	}
	if r.Method != http.MethodPost {
		w.Header().Set("Allow", http.MethodPost)
		http.Error(w, "The webhook takes POST.", http.StatusMethodNotAllowed)
		return
	}
	mac := hmac.New(sha256.New, rules.secret)
	_, err := io.Copy(mac, r.Body)
	if _, tooLarge := errors.AsType[*http.MaxBytesError](err); tooLarge {
		s.refuseSize(w, rules)
		return
	}
	given, notHex := hex.DecodeString(strings.TrimPrefix(r.Header.Get("X-Hub-Signature-256"), "sha256="))
	if err != nil || notHex != nil || !hmac.Equal(given, mac.Sum(nil)) {
		s.refuse(w, "signature", http.StatusUnauthorized, "X-Hub-Signature-256 must be sha256= and the body's HMAC under the webhook's secret, in hexadecimal.")
		return
	}
	s.log.Debug("the webhook starts a cycle")
	s.daemon.Trigger()
	w.WriteHeader(http.StatusAccepted)
	_, _ = io.WriteString(w, "A cycle is starting.\n") // the caller has left
}
