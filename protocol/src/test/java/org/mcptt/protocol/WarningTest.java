package org.mcptt.protocol;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.OptionalInt;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.mcptt.protocol.sip.SipHeaders;

class WarningTest {
    @Test
    void isWrittenAsTheSpecificationHasIt() {
        assertThat(WarningCode.NOT_AFFILIATED.warning().headerValue("as.example.org"))
                .isEqualTo("399 as.example.org \"120 user is not affiliated to this group\"");
    }

    @Test
    void isMatchedByItsNumber() {
        List<Warning> warnings =
                Warning.in(SipHeaders.of("Warning", "399 a \"110 no, thanks\", junk, 399 b \"plain\""));

        assertThat(warnings).extracting(Warning::code).containsExactly(OptionalInt.of(110), OptionalInt.empty());
    }

    @Property(seed = "1")
    void anyTextStaysOneQuotedValue(@ForAll String text) {
        Warning warning = new Warning("x" + text + "\"\\\r\nVia: x");

        assertThat(Warning.in(SipHeaders.of("Warning", warning.headerValue("h"))))
                .containsExactly(warning);
    }
}
