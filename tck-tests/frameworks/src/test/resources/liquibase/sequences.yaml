databaseChangeLog:
  - changeSet:
      id: tickets
      author: test
      changes:
        - createSequence: {sequenceName: numbers, startValue: 100, incrementBy: 10, cacheSize: 4, dataType: bigint}
        - alterSequence: {sequenceName: numbers, incrementBy: 5, maxValue: 1000, cycle: true}
        - renameSequence: {oldSequenceName: numbers, newSequenceName: tickets}
        - createSequence: {sequenceName: spare}
        - dropSequence: {sequenceName: spare}
        - createTable:
            tableName: ticket
            remarks: Sold
            columns:
              - column: {name: id, type: bigint, remarks: Drawn, defaultValueSequenceNext: tickets, constraints: {primaryKey: true}}
              - column: {name: serial, type: int, autoIncrement: true, startWith: 7, incrementBy: 2}
              - column: {name: seat, type: varchar(5)}
        - createView: {viewName: seats, selectQuery: SELECT seat FROM ticket, remarks: Taken}
        - insert: {tableName: ticket, columns: [column: {name: seat, value: A1}]}
  - changeSet:
      id: seen
      author: test
      preConditions: [sequenceExists: {sequenceName: tickets}]
      changes: [sql: SELECT 1]
