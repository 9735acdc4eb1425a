package org.sqlrite.jdbc.internal.convert;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.Reader;
import java.io.StringReader;
import java.io.StringWriter;
import java.io.Writer;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import java.sql.SQLException;
import java.sql.SQLXML;
import javax.xml.XMLConstants;
import javax.xml.parsers.DocumentBuilder;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import javax.xml.transform.Result;
import javax.xml.transform.Source;
import javax.xml.transform.TransformerException;
import javax.xml.transform.TransformerFactory;
import javax.xml.transform.dom.DOMResult;
import javax.xml.transform.dom.DOMSource;
import javax.xml.transform.stream.StreamResult;
import javax.xml.transform.stream.StreamSource;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.error.ErrorKind;
import org.sqlrite.jdbc.internal.Errors;
import org.xml.sax.InputSource;
import org.xml.sax.SAXException;
import org.xml.sax.helpers.DefaultHandler;

/** Text as an SQLXML. It is read and written as a string, as a stream (in UTF-8) or as a DOM tree. */
public final class JdbcXml implements SQLXML {
    /** The text itself, or the writer, byte stream or tree that the caller is filling; null once freed. */
    private volatile @Nullable Object content;

    public JdbcXml(String text) {
        content = text;
    }

    private Object content() throws SQLException {
        Object current = content;
        if (current == null) {
            throw Errors.misuse("the value was freed");
        }
        return current;
    }

    private <T> T replace(T newContent) throws SQLException {
        content();
        content = newContent;
        return newContent;
    }

    @Override
    public void free() {
        content = null;
    }

    @Override
    public String getString() throws SQLException {
        Object current = content();
        try {
            if (current instanceof DOMResult tree) {
                StringWriter text = new StringWriter();
                TransformerFactory.newDefaultInstance()
                        .newTransformer()
                        .transform(new DOMSource(tree.getNode()), new StreamResult(text));
                return text.toString();
            } else if (current instanceof ByteArrayOutputStream bytes) {
                return StandardCharsets.UTF_8
                        .newDecoder()
                        .decode(ByteBuffer.wrap(bytes.toByteArray()))
                        .toString();
            }
            return current.toString();
        } catch (TransformerException | CharacterCodingException e) {
            throw malformed(e);
        }
    }

    @Override
    public void setString(String text) throws SQLException {
        replace(Errors.required(text, "the text"));
    }

    @Override
    public InputStream getBinaryStream() throws SQLException {
        return new ByteArrayInputStream(getString().getBytes(StandardCharsets.UTF_8));
    }

    @Override
    public OutputStream setBinaryStream() throws SQLException {
        return replace(new ByteArrayOutputStream());
    }

    @Override
    public Reader getCharacterStream() throws SQLException {
        return new StringReader(getString());
    }

    @Override
    public Writer setCharacterStream() throws SQLException {
        return replace(new StringWriter());
    }

    @Override
    @SuppressWarnings("unchecked") // With no class given, JDBC leaves the choice to the driver.
    public <T extends Source> T getSource(@Nullable Class<T> type) throws SQLException {
        if (type == null || type == StreamSource.class) {
            return (T) new StreamSource(getCharacterStream());
        } else if (type != DOMSource.class) {
            throw Errors.unsupported("reading XML as a " + type.getSimpleName());
        }
        try {
            DocumentBuilderFactory factory = DocumentBuilderFactory.newDefaultNSInstance();
            // Stored text must not be able to make the parser open files or addresses.
            factory.setFeature(XMLConstants.FEATURE_SECURE_PROCESSING, true);
            factory.setAttribute(XMLConstants.ACCESS_EXTERNAL_DTD, "");
            DocumentBuilder parser = factory.newDocumentBuilder();
            parser.setErrorHandler(new DefaultHandler());
            return type.cast(new DOMSource(parser.parse(new InputSource(getCharacterStream()))));
        } catch (ParserConfigurationException | SAXException | IOException e) {
            throw malformed(e);
        }
    }

    @Override
    @SuppressWarnings("unchecked") // As for getSource.
    public <T extends Result> T setResult(@Nullable Class<T> type) throws SQLException {
        if (type == null || type == StreamResult.class) {
            return (T) new StreamResult(setCharacterStream());
        } else if (type != DOMResult.class) {
            throw Errors.unsupported("writing XML as a " + type.getSimpleName());
        }
        return type.cast(replace(new DOMResult()));
    }

    private static SQLException malformed(Exception cause) {
        return Errors.translate(
                new EngineException(ErrorKind.INVALID_ARGUMENT, "malformed XML: " + cause.getMessage(), cause));
    }
}
