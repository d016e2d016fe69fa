//! One struct is both a SeaORM model and a subject, and the filter goes straight into its query.

use nestguard::sql::{Dialect, accessible_by};
use nestguard::{Ability, Action, Subject};
use sea_orm::{ConnectionTrait, Database, DbErr, EntityTrait, QueryFilter};

mod article {
    use sea_orm::entity::prelude::*;

    #[derive(Clone, Debug, PartialEq, DeriveEntityModel, nestguard::Subject)]
    #[sea_orm(table_name = "articles")]
    #[subject(rename = "Article")]
    pub struct Model {
        #[sea_orm(primary_key)]
        pub id: i64,
        pub author_id: i64,
        pub locked: Option<bool>,
    }

    #[derive(Clone, Copy, Debug, EnumIter, DeriveRelation)]
    pub enum Relation {}

    impl ActiveModelBehavior for ActiveModel {}
}

#[tokio::test]
async fn a_query_finds_the_models_that_can_accepts() -> Result<(), DbErr> {
    let db = Database::connect("sqlite::memory:").await?;
    db.execute_unprepared(
        "CREATE TABLE articles (id INTEGER, author_id INTEGER, locked BOOLEAN);
         INSERT INTO articles VALUES (1, 7, NULL), (2, 7, TRUE), (3, 8, FALSE), (4, 7, FALSE)",
    )
    .await?;

    let articles = article::Model::TYPE;
    let mut rules = Ability::builder();
    rules
        .can(Action::Update, articles)
        .when(|a| a.author_id.eq(7));
    rules
        .cannot(Action::Update, articles)
        .when(|a| a.locked.eq(true));
    let ability = rules.build();

    let editable = accessible_by(&ability, Action::Update, articles).to_condition(Dialect::Sqlite);
    let found = article::Entity::find()
        .filter(editable.unwrap())
        .all(&db)
        .await?;
    assert_eq!(found.iter().map(|it| it.id).collect::<Vec<_>>(), [1, 4]);

    let mut accepted = article::Entity::find().all(&db).await?;
    accepted.retain(|article| ability.can(Action::Update, article));
    assert_eq!(found, accepted);
    Ok(())
}
