databaseChangeLog:
  - changeSet:
      id: tables
      author: test
      preConditions: [not: [tableExists: {tableName: author}]]
      changes:
        - createTable:
            tableName: author
            columns:
              - column: {name: id, type: bigint, autoIncrement: true, constraints: {primaryKey: true}}
              - column: {name: name, type: varchar(40)}
              - column: {name: active, type: boolean, defaultValueBoolean: true}
              - column: {name: added, type: datetime, defaultValueComputed: CURRENT_TIMESTAMP}
        - createTable:
            tableName: book
            columns:
              - column: {name: author_id, type: bigint}
              - column: {name: title, type: clob}
              - column: {name: price, type: "decimal(8, 2)"}
              - column: {name: order, type: varchar(5)}
              - column: {name: cover, type: blob}
              - column: {name: token, type: uuid}
  - changeSet:
      id: rows
      author: test
      changes:
        - insert:
            tableName: author
            columns: [column: {name: name, value: Ada}, column: {name: added, valueDate: "2024-02-29T10:00:00"}]
        - insert:
            tableName: book
            columns:
              - column: {name: author_id, valueNumeric: 1}
              - column: {name: title, value: Notes}
              - column: {name: price, valueNumeric: 9.5}
              - column: {name: order, value: "3"}
        - modifyDataType: {tableName: book, columnName: order, newDataType: bigint}
      rollback: [delete: {tableName: book}, delete: {tableName: author}]
  - changeSet:
      id: alterations
      author: test
      preConditions: [columnExists: {tableName: author, columnName: name}]
      changes:
        - addColumn: {tableName: author, columns: [column: {name: born, type: date}]}
        - renameColumn: {tableName: author, oldColumnName: name, newColumnName: full_name}
        - addForeignKeyConstraint:
            constraintName: book_author
            baseTableName: book
            baseColumnNames: author_id
            referencedTableName: author
            referencedColumnNames: id
        - addUniqueConstraint: {constraintName: one_title, tableName: book, columnNames: "author_id, title"}
        - addNotNullConstraint: {tableName: book, columnName: title}
        - addDefaultValue: {tableName: book, columnName: price, defaultValueNumeric: 1}
        - createIndex: {indexName: by_price, tableName: book, columns: [column: {name: price}]}
        - createView: {viewName: titles, selectQuery: SELECT title AS name FROM book}
        - createTable: {tableName: shelf, columns: [column: {name: id, type: int}]}
        - addPrimaryKey: {tableName: shelf, columnNames: id, constraintName: shelf_id}
        - renameTable: {oldTableName: shelf, newTableName: rack}
  - changeSet:
      id: more-rows
      author: test
      preConditions:
        - foreignKeyConstraintExists: {foreignKeyName: book_author, foreignKeyTableName: book}
        - uniqueConstraintExists: {constraintName: one_title, tableName: book}
        - indexExists: {indexName: by_price}
        - viewExists: {viewName: titles}
      changes:
        - loadUpdateData: {tableName: author, primaryKey: id, file: liquibase/authors.csv}
      rollback: DELETE FROM author WHERE id = 2; UPDATE author SET full_name = 'Ada'
