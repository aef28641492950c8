package org.mcptt.provisioning;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.StringReader;
import java.util.function.Function;
import java.util.stream.Stream;
import javax.xml.XMLConstants;
import javax.xml.transform.Source;
import javax.xml.transform.stream.StreamSource;
import javax.xml.validation.SchemaFactory;
import javax.xml.validation.Validator;
import org.junit.jupiter.api.Test;
import org.mcptt.domain.directory.Directory;
import org.mcptt.domain.directory.Group;
import org.mcptt.domain.directory.User;
import org.mcptt.protocol.Identity;
import org.mcptt.testing.ReferenceFiles;
import org.xml.sax.SAXException;

/** Holds the exported documents to the schemas of 3GPP and the IETF. */
class ExportSchemaTest {
    /** For OMA's schemas, which the reference folder lacks. An element of another namespace must be declared there. */
    private static final String OMA_EXTENSIONS = """
            <schema xmlns="http://www.w3.org/2001/XMLSchema" targetNamespace="urn:oma:xml:xdm:extensions">
              <complexType name="extensionType"/>
              <element name="supported-services"/>
            </schema>""";

    private static final String OMA_GROUP = """
            <schema xmlns="http://www.w3.org/2001/XMLSchema" xmlns:g="urn:oma:xml:poc:list-service"
                targetNamespace="urn:oma:xml:poc:list-service">
              <complexType name="strict">
                <sequence><any minOccurs="0" maxOccurs="unbounded"/></sequence>
                <attribute name="uri" type="anyURI"/>
              </complexType>
              <element name="group" type="g:strict"/>
              <element name="list-service" type="g:strict"/>
              <element name="list" type="g:strict"/>
              <element name="entry" type="g:strict"/>
              <element name="display-name" type="string"/>
            </schema>""";

    private static Source official(String file) {
        return new StreamSource(ReferenceFiles.path("spec/xsd/" + file).toFile());
    }

    /** Each schema comes after those that it imports, and only files may be opened. */
    private static Validator validator(Source... schemas) throws SAXException {
        SchemaFactory factory = SchemaFactory.newDefaultInstance();
        factory.setProperty(XMLConstants.ACCESS_EXTERNAL_SCHEMA, "file");
        factory.setProperty(XMLConstants.ACCESS_EXTERNAL_DTD, "");
        factory.setProperty("jdk.xml.maxOccurLimit", "0");
        return factory.newSchema(schemas).newValidator();
    }

    private static void assertValid(
            Validator validator, Function<Directory, Stream<Identity>> ids, String value, String damaged)
            throws IOException, SAXException {
        String last = "";
        for (int seed = 0; seed < 10; seed++) {
            Directory directory = Directories.of(seed);
            for (Identity id : ids.apply(directory).toList()) {
                last = new String(Export.document(directory, id).orElseThrow(), UTF_8);
                validator.validate(new StreamSource(new StringReader(last)));
            }
        }
        Source invalid = new StreamSource(new StringReader(last.replace(value, damaged)));
        assertThatThrownBy(() -> validator.validate(invalid)).hasMessageStartingWith("cvc-");
    }

    @Test
    void userProfilesAreValid() throws IOException, SAXException {
        assertValid(
                validator(
                        official("ietf/xml.xsd"),
                        official("ietf/common-policy.xsd"),
                        official("rel13-24484/mcptt-user-profile.xsd")),
                directory -> directory.users().stream().map(User::id),
                "MCPTTUserID",
                "UserID");
    }

    @Test
    void groupDocumentsAreValid() throws IOException, SAXException {
        assertValid(
                validator(
                        official("ietf/xml.xsd"),
                        official("ietf/common-policy.xsd"),
                        official("ietf/resourcelists.xsd"),
                        new StreamSource(new StringReader(OMA_EXTENSIONS), "urn:test:extensions"),
                        official("mcpttGroupInfo-24481-v19.3.xsd"),
                        new StreamSource(new StringReader(OMA_GROUP), "urn:test:group")),
                directory -> directory.groups().stream().map(Group::id),
                "on-network-invite-members",
                "invite");
    }
}
