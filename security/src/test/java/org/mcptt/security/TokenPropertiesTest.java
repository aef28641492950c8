package org.mcptt.security;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.InstantSource;
import java.util.Base64;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.lifecycle.AfterProperty;
import net.jqwik.api.lifecycle.BeforeProperty;

class TokenPropertiesTest {
    private static final String TOKEN = Tokens.sign(Tokens.RSA);

    private Path file;
    private JwtVerifier verifier;

    @BeforeProperty
    void start() throws IOException {
        file = Files.writeString(Files.createTempFile("jwks", ".json"), Tokens.jwks(Tokens.RSA));
        verifier = new JwtVerifier(file.toString(), Tokens.ISSUER, InstantSource.fixed(Tokens.NOW));
    }

    @AfterProperty
    void stop() throws IOException {
        verifier.close();
        Files.delete(file);
    }

    @Property(seed = "1")
    void anyTextIsRefusedInOneLine(@ForAll String header, @ForAll String rest) {
        String encoded = Base64.getUrlEncoder().encodeToString(header.getBytes(UTF_8));

        assertThat(Tokens.refusal(verifier, encoded + "." + rest + ".x")).doesNotContain("\n");
    }

    @Property(seed = "2")
    void aChangeToAnySignedCharacterIsRefused(@ForAll @IntRange(max = 1_000) int at, @ForAll char replacement) {
        StringBuilder changed = new StringBuilder(TOKEN);
        int index = at % TOKEN.lastIndexOf('.');
        changed.setCharAt(index, replacement == TOKEN.charAt(index) ? '!' : replacement);

        assertThat(Tokens.refusal(verifier, changed.toString()))
                .doesNotContain(TOKEN.substring(TOKEN.lastIndexOf('.') + 1));
    }
}
