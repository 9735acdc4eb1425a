package org.sqlrite.engine.exec.ddl;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.sqlrite.engine.catalog.MasterTable;
import org.sqlrite.engine.catalog.Relation;
import org.sqlrite.engine.catalog.Table;
import org.sqlrite.engine.catalog.View;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.exec.StatementRun;
import org.sqlrite.engine.exec.write.Promotion;
import org.sqlrite.engine.exec.write.WritableDatabase;
import org.sqlrite.engine.sql.ast.Constraint;
import org.sqlrite.engine.sql.ast.Definition;
import org.sqlrite.engine.sql.ast.QualifiedName;
import org.sqlrite.engine.sql.ast.TypeName;
import org.sqlrite.engine.sql.parser.CommentReader;
import org.sqlrite.engine.value.Value;

/** Runs COMMENT ON. A comment is kept in its object's own text, so it is renamed, dumped and dropped with the object. */
final class CommentEditor {
    private static final Pattern IN_TYPE = Pattern.compile("(?i)\\sCOMMENT(?=\\s*')");

    private CommentEditor() {}

    /** The text with IS put into each {@code DATE COMMENT 'text'}, all of which SQLite's grammar reads as a type's name. */
    static String partFromTypes(List<Definition.ColumnSpec> columns, String sql) {
        TextEdits text = new TextEdits(sql);
        for (Definition.ColumnSpec column : columns) {
            TypeName type = column.type();
            Matcher match = IN_TYPE.matcher(type == null ? "" : type.span().in(sql));
            if (type != null && match.find()) {
                text.insert(type.span().start() + match.end(), " IS");
            }
        }
        return text.apply();
    }

    static void apply(WritableDatabase database, StatementRun run, Definition.Comment comment) {
        Relation found = database.catalog().get(comment.relation());
        if (database.catalog().schema(found.temporary()).relation(found.name()) == null || found.isHidden()) {
            throw EngineException.invalid("cannot comment on the system table " + found.name());
        } else if (!found.temporary()) {
            Promotion.require(database, run, "a comment");
        }
        Relation relation = database.catalog().get(comment.relation());
        String sql = database.catalog().schema(relation.temporary()).text(relation.entry());
        String clause = comment.text() == null || comment.text().isEmpty()
                ? ""
                : " COMMENT IS " + Value.of(comment.text()).toSql();
        TextEdits text = new TextEdits(sql);
        if (comment.column() == null) {
            QualifiedName name = relation instanceof Table table
                    ? table.layout().definition().name()
                    : ((View) relation).definition().name();
            text.replace(CommentReader.after(name.name(), sql).span(), clause);
        } else if (relation instanceof Table table) {
            Definition.ColumnSpec column = table.layout()
                    .definition()
                    .columns()
                    .get(table.layout().position(comment.column().text()));
            column.constraints().stream()
                    .filter(each -> each.rule() instanceof Constraint.Remark)
                    .forEach(each -> text.remove(each.span()));
            text.insert(column.span().end(), clause);
        } else {
            throw EngineException.unsupported("COMMENT ON a column of a view");
        }
        MasterTable master = database.master(relation.temporary());
        master.put(master.refresh(relation.entry()).withText(relation.entry().name(), text.apply()));
        database.reloadSchema(relation.temporary());
    }
}
