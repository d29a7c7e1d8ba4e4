package natstest

import (
	"encoding/pem"
	"net/http/httptest"
	"os"
	"path/filepath"

	"github.com/nats-io/jwt/v2"
	"github.com/nats-io/nats-server/v2/server"
	"github.com/nats-io/nkeys"
)

// ChangePassword makes a stopped server resume with a password that no client has.
func (s *Server) ChangePassword() { s.options.Password = "another" }

// RequireToken makes a stopped server resume with a token in place of its user.
func (s *Server) RequireToken(token string) {
	s.options.Username, s.options.Password, s.options.Authorization = "", "", token
}

// RequireTLS makes a stopped server resume with a certificate that only the returned file vouches for.
func (s *Server) RequireTLS() (caFile string) {
	lender := httptest.NewTLSServer(nil)
	defer lender.Close()
	s.options.TLSConfig = lender.TLS.Clone()
	return s.file(pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: lender.Certificate().Raw}))
}

// RequireCreds makes a stopped server resume under an operator, and returns the .creds file of its only user.
func (s *Server) RequireCreds() string {
	operator, operatorID := s.keys(nkeys.PrefixByteOperator)
	account, accountID := s.keys(nkeys.PrefixByteAccount)
	_, systemID := s.keys(nkeys.PrefixByteAccount)
	user, userID := s.keys(nkeys.PrefixByteUser)
	withJetStream := jwt.NewAccountClaims(accountID)
	withJetStream.Limits.DiskStorage = jwt.NoLimit
	accounts := &server.MemAccResolver{}
	for _, claims := range []*jwt.AccountClaims{withJetStream, jwt.NewAccountClaims(systemID)} {
		signed, err := claims.Encode(operator)
		s.must(err)
		s.must(accounts.Store(claims.Subject, signed))
	}
	s.options.Username, s.options.Password = "", ""
	s.options.TrustedKeys, s.options.AccountResolver, s.options.SystemAccount = []string{operatorID}, accounts, systemID

	signed, err := jwt.NewUserClaims(userID).Encode(account)
	s.must(err)
	seed, err := user.Seed()
	s.must(err)
	creds, err := jwt.FormatUserConfig(signed, seed)
	s.must(err)
	return s.file(creds)
}

func (s *Server) keys(kind nkeys.PrefixByte) (pair nkeys.KeyPair, public string) {
	pair, err := nkeys.CreatePair(kind)
	s.must(err)
	public, err = pair.PublicKey()
	s.must(err)
	return pair, public
}

func (s *Server) file(content []byte) string {
	path := filepath.Join(s.t.TempDir(), "access")
	s.must(os.WriteFile(path, content, 0o600))
	return path
}
