package org.mcptt.persistence;

import java.util.List;
import org.hibernate.StatelessSession;
import org.hibernate.engine.spi.SharedSessionContractImplementor;
import org.hibernate.query.CommonQueryContract;
import org.hibernate.query.MutationQuery;
import org.hibernate.query.NativeQuery;

/**
 * The tables, within one transaction. Queries are SQL, because loading the HQL parser would lengthen every start.
 * Parameters are ?1, ?2 and so on; a collection fills an "in" list.
 */
final class Tables {
    private final StatelessSession session;

    Tables(StatelessSession session) {
        this.session = session;
    }

    <R> List<R> select(Class<R> row, String sql, Object... parameters) {
        NativeQuery<R> query = session.createNativeQuery(sql, row);
        bind(query, parameters);
        return query.getResultList();
    }

    int execute(String sql, Object... parameters) {
        MutationQuery query = session.createNativeMutationQuery(sql);
        bind(query, parameters);
        return query.executeUpdate();
    }

    void insert(List<?> rows) {
        rows.forEach(session::insert);
        // A stateless session holds its JDBC batch back, and a later SQL statement would overtake it.
        ((SharedSessionContractImplementor) session).getJdbcCoordinator().executeBatch();
    }

    private static void bind(CommonQueryContract query, Object[] parameters) {
        for (int i = 0; i < parameters.length; i++) {
            query.setParameter(i + 1, parameters[i]);
        }
    }
}
